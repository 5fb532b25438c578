// The public functions that convert an index: to a callback, to a file, and to a shard's part.

#include "convert/part.h"
#include "parse/writer.h"

static const r2z_convert_options defaults;

r2z_status r2z_convert(const r2z_index *index, const r2z_convert_options *options,
                       bool (*take)(void *context, const r2z_phrase *phrase), void *context,
                       const r2z_monitor *monitor, r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    struct part part;
    options = options != NULL ? options : &defaults;
    bool ok = schedule_plan(index, options, &part, &failure);
    part.taker = (struct phrase_taker){take, context};
    // Work that stops without a cause of its own has been stopped by `take`.
    if (ok && !schedule_whole(part, options->threads, monitor, &failure))
        (void)CANCELLED(&failure);
    return call_end(&failure, error);
}

r2z_status r2z_convert_file(const r2z_index *index, const r2z_convert_options *options,
                            const char *format, const char *output, const r2z_monitor *monitor,
                            uint64_t *phrases, r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    struct part part;
    options = options != NULL ? options : &defaults;
    if (!schedule_plan(index, options, &part, &failure))
        return call_end(&failure, error);
    struct sink sink = {0};
    struct writer writer = {.index = index};
    struct parse_header header = part_header(&part);
    part.taker = (struct phrase_taker){writer_take, &writer};
    bool is_chosen = writer_choose(&writer, format, output, &header, &failure);
    part.leftmost |= is_chosen && writer.format->coding == PARSE_BEDPE;
    if (is_chosen &&
        index_open_output(index, &sink,
                          (struct output){output, writer.format->name, options->force, monitor},
                          &failure) &&
        writer_begin(&writer, &sink, monitor) &&
        schedule_whole(part, options->threads, monitor, &failure))
        writer_commit(&writer, phrases);
    writer_free(&writer);
    sink_close(&sink);
    return call_end(&failure, error);
}

static bool check_shard(const r2z_index *index, r2z_convert_options options, uint32_t shard,
                        uint32_t shards, struct error *error)
{
    if (shard < 1 || shard > shards)
        return FAIL(error, R2Z_USAGE, NULL, "a shard K/N needs 1 <= K <= N");
    if (index_is_selection(index) || options.engine == R2Z_ENGINE_INDUCTION || options.leftmost)
        return FAIL(error, R2Z_USAGE, NULL, "%s has no shards, since each would do all the work",
                    index_is_selection(index) ? "a selection" : "induction");
    return index_check_table(index, "a shard", error) &&
           (shards <= index->params.splits ||
            FAIL_WITH(error, R2Z_CAUSE_FEW_SPLITS, R2Z_LIMIT, NULL,
                      "it has %" PRIu64 " splits, too few for %" PRIu32 " shards",
                      index->params.splits, shards));
}

r2z_status r2z_convert_shard(const r2z_index *index, const r2z_convert_options *options,
                             uint32_t shard, uint32_t shards, const char *output,
                             const r2z_monitor *monitor, uint64_t *phrases, r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    struct sink sink = {0};
    struct part part;
    r2z_convert_options own = options != NULL ? *options : defaults;
    if (own.engine == R2Z_ENGINE_DEFAULT)
        own.engine = R2Z_ENGINE_MOVE_TABLE;
    if (check_shard(index, own, shard, shards, &failure) &&
        schedule_plan(index, &own, &part, &failure)) {
        part.shard = shard;
        part.shards = shards;
        if (index_open_output(index, &sink, (struct output){output, "part", own.force, monitor},
                              &failure) &&
            schedule_shard(part, &sink, monitor, phrases))
            sink_commit(&sink);
    }
    sink_close(&sink);
    return call_end(&failure, error);
}
