// Chooses the engine, and runs it under a watch, which checks a small file before the conversion
// and any other on a thread of its own.
#include "convert/fold.h"

// A file this small is checked before the first phrase, in about a millisecond.
enum { SMALL_FILE = 1 << 22 };

// If the other shards' open/close arrays take more than this, each shard checks only its own. All
// the shards, which a merge needs, then check every byte between them, and not N times over.
#define MOST_FOREIGN_BYTES (UINT64_C(1) << 30)

static struct range splits_to_check(const struct part *part)
{
    const struct params *params = &part->index->params;
    if (part->shard == 0)
        return (struct range){0, params->splits};
    struct range own = {part_split(part, part->shard), part_split(part, part->shard + 1)};
    uint64_t bytes =
        section_size(SECTION_OPEN_CLOSE, 1, params) + section_size(SECTION_TIMES, 1, params);
    uint64_t foreign = (params->splits - (own.end - own.first)) * bytes;
    return foreign > MOST_FOREIGN_BYTES ? own : (struct range){0, params->splits};
}

static void run_checker(void *context)
{
    struct watch *watch = context;
    check_index(watch->part.index, splits_to_check(&watch->part), task_progress(&watch->checker),
                &watch->checker.error);
}

// On the calling thread.
static bool proceed(void *context, uint64_t symbols)
{
    struct watch *watch = context;
    if (watch->checker.finished && watch->checker.error.status != R2Z_OK) {
        error_adopt(watch->error, &watch->checker.error);
        return false;
    }
    uint64_t done = min_u64(atomic_fetch_add(&watch->done, symbols) + symbols, watch->total);
    return monitor_progress(watch->monitor, "converting", done, watch->total, watch->error);
}

// Starts the check, and sets the part's progress, which only the calling thread may use.
static bool watch_begin(struct watch *watch, struct part *part)
{
    watch->part = *part;
    part->progress = (struct progress){proceed, watch};
    if (!proceed(watch, 0))
        return false;
    task_start(&watch->checker, run_checker, watch, part->index->file.size > SMALL_FILE,
               watch->error->subject);
    return watch->checker.state == TASK_ON_THREAD ||
           task_wait(&watch->checker, part->progress, watch->error);
}

// A failed checksum explains false contents, so it is worth waiting for and is the better message.
// This is called even if beginning failed, and `ok` is the conversion's result.
static bool watch_finish(struct watch *watch, bool ok)
{
    struct error *error = watch->error;
    struct error earlier = *error;
    if (ok || error->status == R2Z_DATA) {
        error->status = R2Z_OK;
        ok = task_wait(&watch->checker, (struct progress){proceed, watch}, error) && ok;
        error_adopt(error, &earlier);
    }
    task_drop(&watch->checker);
    return ok;
}

static bool choose_engine(struct part *part, r2z_engine asked, struct error *error)
{
    const r2z_index *index = part->index;
    if ((unsigned)asked > R2Z_ENGINE_MOVE_TABLE)
        return FAIL(error, R2Z_USAGE, NULL, "unknown engine");
    if (asked == R2Z_ENGINE_INDUCTION ||
        (asked == R2Z_ENGINE_DEFAULT && (index->info.induces || index_is_selection(index)))) {
        part->engine = ENGINE_INDUCTION;
        return index_check_links(
            index, index_is_selection(index) ? "choosing or ordering its strings" : "induction",
            error);
    }
    if (index_is_selection(index))
        return FAIL(error, R2Z_USAGE, NULL,
                    "only induction can choose or order the strings; name no engine");
    part->engine = asked == R2Z_ENGINE_PAPER ? ENGINE_PAPER : ENGINE_MOVE;
    if (part->engine == ENGINE_PAPER && params_forward(&index->params))
        return FAIL_WITH(error, R2Z_CAUSE_FORWARD, R2Z_LIMIT, NULL,
                         "the paper's engine cannot run on a forward index: its backward search "
                         "parses only the reversed text");
    return index_check_table(index, "this engine", error);
}

bool schedule_plan(const r2z_index *index, const r2z_convert_options *options, struct part *part,
                   struct error *error)
{
    *part = (struct part){index, .triples = options->triples, .leftmost = options->leftmost,
                          .folds = index->info.both_strands};
    return choose_engine(part, options->engine, error) &&
           call_check_threads(options->threads, error);
}

bool induction_parse(const struct part *part, struct error *error)
{
    const r2z_info *info = &part->index->whole->info;
    // A word holds the times, and above them the bundles' tags.
    uint64_t bytes = max_u64(bytes_for(info->n + info->links + 3), part->limits.word_bytes);
    return CHOOSE_WORDED(induction_parse, bytes)(part, error);
}

static bool convert_whole(struct watch *watch, struct part part, uint32_t threads)
{
    struct fold fold;
    if (part.folds && part.taker.take != NULL &&
        !fold_open(&fold, part.index, &part.taker, watch->error))
        return false;
    part.folds = false;
    if (part.engine != ENGINE_INDUCTION)
        return workers_parse(watch, part, threads);
    part.second_thread = threads_count(threads, part.index->whole->params.n) > 1;
    return induction_parse(&part, watch->error);
}

// All engines have the same first sources, so induction finds them even if it must get links first.
static bool induce_from_new_links(struct part part, uint32_t threads, const r2z_monitor *monitor,
                                  struct error *error)
{
    r2z_index *linked;
    r2z_error told;
    r2z_build_options options = {.threads = threads, .sections = R2Z_SECTIONS_LINKS};
    r2z_status status = r2z_build(&(r2z_input){.index = part.index}, 1, NULL, &options, monitor,
                                  NULL, &linked, &told);
    part.index = linked;
    bool ok = call_adopt(error, status, &told) && schedule_whole(part, threads, monitor, error);
    r2z_close(linked);
    return ok;
}

bool schedule_whole(struct part part, uint32_t threads, const r2z_monitor *monitor,
                    struct error *error)
{
    if (part.leftmost && !part.index->has_links)
        return induce_from_new_links(part, threads, monitor, error);
    part.engine = part.leftmost ? ENGINE_INDUCTION : part.engine;
    struct watch watch = {
        .monitor = monitor, .error = error, .total = params_length(&part.index->whole->params)};
    return watch_finish(&watch, watch_begin(&watch, &part) && convert_whole(&watch, part, threads));
}

bool schedule_shard(struct part part, struct sink *sink, const r2z_monitor *monitor,
                    uint64_t *phrases)
{
    struct watch watch = {.monitor = monitor,
                          .error = sink->error,
                          .total =
                              part_start(&part, part.shard + 1) - part_start(&part, part.shard)};
    struct parse_trailer result = {0};
    bool ok = watch_begin(&watch, &part) && part_file_write(part, sink, &result);
    if (phrases != NULL)
        *phrases = result.phrases;
    return watch_finish(&watch, ok);
}
