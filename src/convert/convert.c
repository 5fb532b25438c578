// The public functions that convert an index: to a callback, to a file, and to a shard's part.
#include <inttypes.h>

#include "call.h"
#include "convert/scheduler.h"
#include "parse/bedpe.h"
#include "parse/writer.h"

static const r2z_convert_options defaults;

struct user_callback {
    struct phrase_taker taker;
    struct error *error;
};

static bool pass_to_user(void *context, const r2z_phrase *phrase)
{
    struct user_callback *user = context;
    return user->taker.take(user->taker.context, phrase) ||
           FAIL(user->error, ERROR_STOPPED, NULL, "cancelled");
}

r2z_status r2z_convert(const r2z_index *index, const r2z_convert_options *options,
                       bool (*take)(void *context, const r2z_phrase *phrase), void *context,
                       const r2z_monitor *monitor, r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    struct user_callback user = {{take, context}, &failure};
    struct part part;
    options = options != NULL ? options : &defaults;
    if (schedule_plan(index, options, &part, &failure)) {
        part.taker = (struct phrase_taker){pass_to_user, &user};
        schedule_whole(part, options->threads, monitor, &failure);
    }
    return call_end(&failure, error);
}

static void write_bedpe(struct part part, uint32_t threads, const char *output,
                        const r2z_monitor *monitor, uint64_t *phrases, struct error *error)
{
    struct sink sink = {0};
    struct bedpe bedpe = {0};
    part.taker = (struct phrase_taker){bedpe_take, &bedpe};
    if (part.triples)
        error_set(error, ERROR_USAGE, NULL,
                  "bedpe has no room for a triple's symbol; leave out --triples");
    else if (index_open_output(part.index, &sink, output, monitor, error) &&
             bedpe_open(&bedpe, part.index, &sink, monitor) &&
             schedule_whole(part, threads, monitor, error) && sink_commit(&sink) && phrases != NULL)
        *phrases = bedpe.phrases;
    bedpe_free(&bedpe);
    sink_close(&sink);
}

static void write_parse(struct part part, uint32_t threads, const char *format, const char *output,
                        const r2z_monitor *monitor, uint64_t *phrases, struct error *error)
{
    struct sink sink = {0};
    struct writer writer = {0};
    struct parse_header header = part_header(&part);
    part.taker = (struct phrase_taker){writer_take, &writer};
    if (writer_choose(&writer, format, output, &header, error) &&
        index_open_output(part.index, &sink, output, monitor, error) &&
        writer_begin(&writer, &sink) && schedule_whole(part, threads, monitor, error) &&
        writer_commit(&writer, phrases))
        parse_format_check_name(format, output, monitor);
    writer_free(&writer);
    sink_close(&sink);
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
    if (format != NULL && strcmp(format, "bedpe") == 0)
        write_bedpe(part, options->threads, output, monitor, phrases, &failure);
    else
        write_parse(part, options->threads, format, output, monitor, phrases, &failure);
    return call_end(&failure, error);
}

r2z_status r2z_convert_shard(const r2z_index *index, const r2z_convert_options *options,
                             uint32_t shard, uint32_t shards, const char *output,
                             const r2z_monitor *monitor, uint64_t *phrases, r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    struct sink sink = {0};
    struct part part;
    if (shard < 1 || shard > shards) {
        error_set(&failure, ERROR_USAGE, NULL, "a shard K/N needs 1 <= K <= N");
    } else if (!params_has_table(&index->params) && shards > R2Z_MAX_SPLITS) {
        error_set(&failure, ERROR_USAGE, NULL, "there are at most %d shards", R2Z_MAX_SPLITS);
    } else if (params_has_table(&index->params) && shards > index->params.splits) {
        error_set(&failure, ERROR_LIMIT, NULL,
                  "it has %" PRIu64 " splits, too few for %" PRIu32
                  " shards; build it with --splits %" PRIu32,
                  index->params.splits, shards, shards);
    } else if (schedule_plan(index, options != NULL ? options : &defaults, &part, &failure)) {
        part.shard = shard;
        part.shards = shards;
        if (index_open_output(index, &sink, output, monitor, &failure) &&
            schedule_shard(part, &sink, monitor, phrases))
            sink_commit(&sink);
    }
    sink_close(&sink);
    return call_end(&failure, error);
}
