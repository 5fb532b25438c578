// Joins the parts that shards wrote. It checks them all before it writes anything.
#include <string.h>
#include <sys/stat.h>

#include "convert/part.h"
#include "parse/writer.h"

struct known_part {
    const char *path;
    struct parse_trailer trailer;
};

struct part_merge {
    const r2z_index *index; // may be null
    const r2z_monitor *monitor;
    struct error *error;
    const char *first;
    struct parse_header header;
    struct known_part *parts; // by shard
};

static bool read_part(const char *path, struct parse_reader *reader, struct error *error)
{
    struct stat status;
    if (strcmp(path, "-") == 0 || (stat(path, &status) == 0 && S_ISFIFO(status.st_mode)))
        return FAIL(error, R2Z_SYSTEM, stream_name(path),
                    "a part is read twice, so it must be a file and not a pipe");
    struct stream stream;
    r2z_phrase phrase;
    bool ok = stream_open(&stream, path, error) && parse_read_begin(reader, &stream, FILE_PART);
    while (ok)
        ok = parse_read(reader, &phrase);
    XXH3_freeState(reader->digest);
    stream_close(&stream);
    return reader->ended;
}

// What differs from the first part, or null.
static const char *difference(const struct parse_header *a, const struct parse_header *b)
{
    if (a->index != b->index || a->length != b->length || a->direction != b->direction ||
        a->collection != b->collection || a->largest_symbol != b->largest_symbol ||
        a->both_strands != b->both_strands)
        return "index";
    if (a->shards != b->shards)
        return "number of shards";
    return a->triples != b->triples ? "choice of pairs or triples"
           : a->engine != b->engine ? "engine"
                                    : NULL;
}

static bool add_part(struct part_merge *merge, const char *path)
{
    struct parse_reader reader = {0};
    if (!read_part(path, &reader, merge->error))
        return false;
    const struct parse_header *header = &reader.header;
    if (header->shards > R2Z_MAX_SPLITS)
        return FAIL(merge->error, R2Z_DATA, path, "damaged: it claims too many shards");
    if (merge->index != NULL && (header->index != merge->index->file.identity ||
                                 header->length != merge->index->info.length ||
                                 header->both_strands != merge->index->info.both_strands))
        return FAIL(merge->error, R2Z_DATA, path, "a foreign part: its index is not %.300s",
                    merge->index->file.name);
    if (merge->first == NULL) {
        merge->first = path;
        merge->header = *header;
    }
    const char *other = difference(header, &merge->header);
    if (other != NULL)
        return FAIL(merge->error, R2Z_DATA, path, "a foreign part: its %s is not that of %.300s",
                    other, merge->first);
    struct known_part *known = &merge->parts[header->shard];
    if (known->path != NULL)
        return FAIL(merge->error, R2Z_DATA, path,
                    "part %" PRIu32 "/%" PRIu32 " is repeated: %.300s is the same shard",
                    header->shard, header->shards, known->path);
    *known = (struct known_part){path, reader.trailer};
    return true;
}

static bool add_parts(struct part_merge *merge, const char *const *paths, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!monitor_progress(merge->monitor, "checking parts", i, count, merge->error) ||
            !add_part(merge, paths[i]))
            return false;
    uint32_t shards = merge->header.shards;
    for (uint32_t shard = 1; shard <= shards; shard++)
        if (merge->parts[shard].path == NULL)
            return FAIL(merge->error, R2Z_DATA, NULL,
                        "part %" PRIu32 "/%" PRIu32 " of its conversion is missing (%zu of %" PRIu32
                        " are given); run that shard again",
                        shard, shards, count, shards);
    return true;
}

static bool follow_chain(const struct part_merge *merge, struct writer *writer)
{
    bool ok = true;
    for (uint64_t shard = 1, position = 0; ok && shard != 0;) {
        const struct known_part *part = &merge->parts[shard];
        struct stream stream = {0};
        ok = monitor_progress(merge->monitor, "merging", position, merge->header.length,
                              merge->error) &&
             stream_open(&stream, part->path, merge->error) &&
             replay_part(&stream, &part->trailer, position,
                         (struct phrase_taker){writer_take, writer});
        stream_close(&stream);
        position = part->trailer.end;
        shard = part->trailer.next;
    }
    return ok;
}

// BEDPE has the first sources, which no part knows.
static bool write_phrases(const struct part_merge *merge, struct writer *writer)
{
    if (writer->format->coding != PARSE_BEDPE)
        return follow_chain(merge, writer);
    struct part part = {merge->index, .leftmost = true, .folds = merge->header.both_strands,
                        .taker = {writer_take, writer}};
    return schedule_whole(part, 0, merge->monitor, merge->error);
}

r2z_status r2z_merge(const r2z_index *index, const char *const *parts, size_t count,
                     const char *format, const char *output, bool force, const r2z_monitor *monitor,
                     uint64_t *phrases, r2z_error *error)
{
    struct error failure = {.subject = count > 0 ? parts[0] : NULL};
    index = index != NULL ? index->whole : NULL;
    struct part_merge merge = {index, monitor, .error = &failure};
    struct sink sink = {0};
    struct writer writer = {.index = index};
    // The format's name is checked now; whether it holds this parse, once the parts are read.
    bool ok = (count > 0 || FAIL(&failure, R2Z_USAGE, NULL, "no parts are given")) &&
              writer_choose(&writer, format, output, &merge.header, &failure);
    for (size_t i = 0; ok && i < count; i++)
        ok = stream_differs(parts[i], output, &failure);
    struct output to = {output, ok ? writer.format->name : NULL, force, monitor};
    if (ok && (index != NULL ? index_open_output(index, &sink, to, &failure)
                             : output_open(&sink, to, &failure)))
        merge.parts = memory_new(R2Z_MAX_SPLITS + 1, sizeof *merge.parts, &failure);
    if (merge.parts != NULL && add_parts(&merge, parts, count) &&
        writer_choose(&writer, format, output, &merge.header, &failure) &&
        writer_begin(&writer, &sink, monitor) && write_phrases(&merge, &writer))
        writer_commit(&writer, phrases);
    writer_free(&writer);
    sink_close(&sink);
    memory_free(merge.parts);
    return call_end(&failure, error);
}
