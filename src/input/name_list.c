// Reads the names of a BWT's strings, and any lengths, from a list, a table or a .fai file.
#include "base/io/table.h"
#include "base/memory.h"
#include "format/kinds.h"
#include "input/labels.h"

enum { NAME, LENGTH };

static bool is_hashed_name(void *context, const char *text)
{
    (void)context;
    return text[0] == '#' && text[1] != '\0' && strpbrk(text, " \t,;") == NULL;
}

static bool is_number(const char *cell)
{
    return decimal_read(cell, &(uint64_t){0}) != DECIMAL_NONE;
}

// Names hold blanks and commas too, so those part cells only where more than that shows it.
static bool has_cells(const struct table_row *row)
{
    return row->has_header || row->is_quoted || row->separator == '\t' ||
           (row->separator == ' ' ? is_number(row->columns[LENGTH]) : table_has_number(row));
}

static bool take_name(void *context, const struct table_row *row)
{
    struct labels *labels = context;
    struct error *error = row->lines->stream->error;
    bool is_title = *row->line == '>' && !row->has_header, is_split = has_cells(row);
    const char *name = is_split ? row->columns[NAME] : row->line;
    const char *length = is_split ? row->columns[LENGTH] : "";
    // A title that grep has taken from a FASTA file has its name up to a blank, and then any words.
    if (is_title) {
        name = row->line + 1 + strspn(row->line + 1, " \t");
        length = row->separator == '\t' || (row->separator == ' ' && row->count == 2) ? length : "";
    }
    struct listed listed = {row->lines->number, .has_length = row->is_headed[LENGTH]
                                                                  ? *length != '\0'
                                                                  : is_number(length)};
    if (listed.has_length && !table_number(row, length, "the length", &listed.length))
        return false;
    if (!row->has_header && is_number(name) && *length != '\0' && !listed.has_length)
        return lines_refuse(row->lines, "its first cell may be a row number or a name, so the "
                                        "table needs a header such as `name`");
    if (row->has_header && *name == '\0')
        return lines_refuse(row->lines, "the name is missing");
    char plain[LINE_BYTES + 1];
    name = !is_title && escape_undo(plain, sizeof plain, name) ? plain : name;
    if (!MEMORY_GROW(labels->listed, labels->capacity, labels->count + 1, error))
        return false;
    labels->listed[labels->count] = listed;
    labels->may_have_heading |=
        labels->count == 0 && !row->has_header && row->count == 1 &&
        (table_is_heading(TABLE_UNNAMED, row->line) || table_is_heading(TABLE_NAMES, name));
    return texts_append(&labels->names, name, strcspn(name, is_title ? " \t" : ""), error) &&
           labels_end_name(labels, error);
}

static bool check_kind(struct stream *stream)
{
    size_t size = kind_sniff(stream);
    const struct kind *kind = kind_by_bytes(stream->at, size);
    if (kind == NULL || (kind->sign == 0 && kind != kind_by_signature(stream->at, size)))
        return true;
    return FAIL(
        stream->error, R2Z_FOREIGN, stream->name, "not a list of names, but %s; %s", kind->name,
        kind->sign != 0 ? "give the .fai file that samtools faidx or fqidx makes of it" : "");
}

bool labels_read_list(struct labels *labels, const char *path, struct error *error)
{
    struct table table = {{[NAME] = TABLE_NAMES, [LENGTH] = TABLE_LENGTHS},
                          .needed = 1,
                          .takes_any_name = true,
                          is_hashed_name,
                          take_name,
                          labels};
    struct stream stream;
    labels->list = stream_name(path);
    bool ok = stream_open(&stream, path, error) && unpack_stream(&stream) && check_kind(&stream) &&
              table_read_stream(&stream, &table);
    stream_close(&stream);
    return ok;
}
