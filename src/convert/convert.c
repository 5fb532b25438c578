// The public functions that convert an index: to a callback, to a file, and to a shard's part.
#include <inttypes.h>

#include "call.h"
#include "convert/scheduler.h"
#include "parse/writer.h"

static const r2z_convert_options defaults;

// One of the two functions is set.
struct user_callback {
    bool (*take)(void *context, const r2z_phrase *phrase);
    bool (*take_strand)(void *context, const r2z_phrase *phrase, bool reverse);
    void *context;
    struct error error;
};

static bool pass_to_user(void *context, const r2z_phrase *phrase, bool reverse)
{
    struct user_callback *user = context;
    return (user->take != NULL ? user->take(user->context, phrase)
                               : user->take_strand(user->context, phrase, reverse)) ||
           FAIL(&user->error, R2Z_STOPPED, NULL, "cancelled");
}

static r2z_status convert_for(struct user_callback *user, const r2z_index *index,
                              const r2z_convert_options *options, const r2z_monitor *monitor,
                              r2z_error *error)
{
    struct part part;
    user->error.subject = index->file.name;
    options = options != NULL ? options : &defaults;
    if (index->info.both_strands && user->take != NULL) {
        error_set(&user->error, R2Z_CAUSE_OTHER, R2Z_LIMIT, NULL,
                  "its copies are from both strands, which this program does not ask for; it "
                  "must call r2z_convert_strands");
    } else if (schedule_plan(index, options, &part, &user->error)) {
        part.taker = (struct phrase_taker){pass_to_user, user};
        schedule_whole(part, options->threads, monitor, &user->error);
    }
    return call_end(&user->error, error);
}

r2z_status r2z_convert(const r2z_index *index, const r2z_convert_options *options,
                       bool (*take)(void *context, const r2z_phrase *phrase), void *context,
                       const r2z_monitor *monitor, r2z_error *error)
{
    return convert_for(&(struct user_callback){.take = take, .context = context}, index, options,
                       monitor, error);
}

r2z_status r2z_convert_strands(const r2z_index *index, const r2z_convert_options *options,
                               bool (*take)(void *context, const r2z_phrase *phrase, bool reverse),
                               void *context, const r2z_monitor *monitor, r2z_error *error)
{
    return convert_for(&(struct user_callback){.take_strand = take, .context = context}, index,
                       options, monitor, error);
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
    if (writer_choose(&writer, format, output, &header, &failure) &&
        index_open_output(index, &sink, output, monitor, &failure) &&
        writer_begin(&writer, &sink, monitor) &&
        schedule_whole(part, options->threads, monitor, &failure) &&
        writer_commit(&writer, phrases))
        parse_format_check_name(format, output, monitor);
    writer_free(&writer);
    sink_close(&sink);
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
        error_set(&failure, R2Z_CAUSE_OTHER, R2Z_USAGE, NULL, "a shard K/N needs 1 <= K <= N");
    } else if (index_is_selection(index)) {
        error_set(&failure, R2Z_CAUSE_OTHER, R2Z_USAGE, NULL,
                  "a selection has no shards, since each would do all the work");
    } else if (!params_has_table(&index->params) && shards > R2Z_MAX_SPLITS) {
        error_set(&failure, R2Z_CAUSE_OTHER, R2Z_USAGE, NULL, "there are at most %d shards",
                  R2Z_MAX_SPLITS);
    } else if (params_has_table(&index->params) && shards > index->params.splits) {
        error_set(&failure, R2Z_CAUSE_OTHER, R2Z_LIMIT, NULL,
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
