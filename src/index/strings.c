// Reads the sections that describe the strings.
#include "index/strings.h"

#include <bsd/stdlib.h>

#include "base/io/lines.h"

bool strings_check(const r2z_index *index, const r2z_monitor *monitor, struct error *error)
{
    if (!strings_are_known(index))
        return FAIL_WITH(error, R2Z_CAUSE_NO_LINKS, R2Z_LIMIT, NULL,
                         "it does not say where its strings end");
    return check_section(index, SECTION_STRING_ENDS, monitor, error) &&
           check_section(index, SECTION_NAMES, monitor, error) &&
           check_section(index, SECTION_FILES, monitor, error);
}

// The text at `*at` in a section, which moves past it; null if none ends there.
static const char *take_text(const r2z_index *index, enum section_id id, uint64_t *at)
{
    const struct packed *bytes = index_array(index, id);
    const uint8_t *start = bytes->bytes + *at;
    const uint8_t *end = memchr(start, 0, (size_t)(bytes->count - *at));
    if (end != NULL)
        *at += (uint64_t)(end - start) + 1;
    return end != NULL ? (const char *)start : NULL;
}

static bool refuse(struct string_reader *reader, enum section_id id)
{
    reader->failed = true;
    index_refuse(reader->index, id, 0, reader->error);
    return false;
}

// A file has two texts: the number of its strings in decimal, and its name.
static bool next_file(struct string_reader *reader)
{
    const char *count = take_text(reader->index, SECTION_FILES, &reader->file_at);
    reader->file = count != NULL ? take_text(reader->index, SECTION_FILES, &reader->file_at) : NULL;
    if (reader->file == NULL)
        return false;
    reader->input++;
    reader->left_in_file =
        (uint64_t)strtonum(count, 1, (long long)reader->index->params.strings, NULL);
    return reader->left_in_file > 0;
}

static bool check_ends(struct string_reader *reader)
{
    const r2z_index *index = reader->index;
    if (reader->time != index->params.n)
        return refuse(reader, SECTION_STRING_ENDS);
    if (reader->name_at != index_array(index, SECTION_NAMES)->count)
        return refuse(reader, SECTION_NAMES);
    if (reader->left_in_file > 0 || reader->file_at != index_array(index, SECTION_FILES)->count)
        return refuse(reader, SECTION_FILES);
    return true;
}

bool strings_next(struct string_reader *reader, struct string *string)
{
    const r2z_index *index = reader->index;
    const struct params *params = &index->params;
    if (reader->number == index->info.strings) {
        check_ends(reader);
        return false;
    }
    const struct packed *ends = index_array(index, SECTION_STRING_ENDS);
    uint64_t strands = 1 + index->info.both_strands, time = reader->time;
    uint64_t end = params->collection ? packed_get(ends, strands * reader->number) : params->n - 1;
    reader->time += strands * (end + 1 - time);
    if (end < time || reader->time > params->n ||
        (strands == 2 && packed_get(ends, 2 * reader->number + 1) + 1 != reader->time))
        return refuse(reader, SECTION_STRING_ENDS);
    *string = (struct string){reader->number++, time / strands, end - time, time, "", "", 0};
    if (strings_are_named(index) &&
        (string->name = take_text(index, SECTION_NAMES, &reader->name_at)) == NULL)
        return refuse(reader, SECTION_NAMES);
    if (index_is_selection(index)) {
        string->file = index->chosen[string->number].file;
        string->input = index->chosen[string->number].input;
        return true;
    }
    if (index_section(index, SECTION_FILES, 0) == NULL)
        return true;
    if (reader->left_in_file == 0 && !next_file(reader))
        return refuse(reader, SECTION_FILES);
    reader->left_in_file--;
    string->file = reader->file;
    string->input = reader->input;
    return true;
}

bool strings_check_whole(const r2z_index *index, const r2z_monitor *monitor, struct error *error)
{
    if (!strings_check(index, monitor, error))
        return false;
    struct string_reader reader = strings_open(index, error);
    for (struct string string; strings_next(&reader, &string);)
        continue;
    return !reader.failed;
}

const char *string_label(const struct string *string, char room[NUMBER_BYTES])
{
    if (string->name[0] != '\0')
        return string->name;
    snprintf(room, NUMBER_BYTES, "%" PRIu64, string->number);
    return room;
}

bool string_write_name(struct sink *sink, const char *name, bool printable)
{
    char line[1024];
    if (!printable)
        return sink_write_text(sink, name);
    r2z_escape(line, sizeof line, name, R2Z_FOR_LINE);
    return sink_write_text(sink, line);
}

r2z_status r2z_index_strings(const r2z_index *index,
                             bool (*take)(void *context, const r2z_string *string), void *context,
                             r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    struct string_reader reader = strings_open(index, &failure);
    bool ok = strings_check(index, NULL, &failure);
    for (struct string string; ok && strings_next(&reader, &string);) {
        char room[NUMBER_BYTES];
        ok = take(context, &(r2z_string){.name = string_label(&string, room),
                                         .file = string.file,
                                         .start = string.start,
                                         .length = string.length,
                                         .input = string.input}) ||
             CANCELLED(&failure);
    }
    return call_end(&failure, error);
}
