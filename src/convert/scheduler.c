// Runs the parts of a conversion and follows the chain from the first to the last.
#include "convert/scheduler.h"

#include "base/threads.h"
#include "call.h"
#include "convert/induction/induction_engine.h"
#include "convert/part_file.h"
#include "index/check.h"
#include "monitor.h"
#include "parse/replay.h"

// A file this small is checked before the first phrase, in well under a millisecond.
enum { SMALL_FILE = 1 << 20 };

// If the other shards' open/close arrays take more than this, each shard checks only its own. All
// the shards, which a merge needs, then check every byte between them, and not N times over.
#define MOST_FOREIGN_BYTES (UINT64_C(1) << 30)

struct conversion {
    struct task checker;
    const r2z_index *index;
    struct split_range checked;
    const r2z_monitor *monitor;
    struct error *error;
    shared_word done;
    uint64_t total;
};

// A later part, which is kept in a spool until the chain comes to it.
struct worker {
    struct task task;
    struct conversion *conversion;
    struct part part;
    struct sink spool;
    struct parse_trailer result;
};

static void run_checker(void *context)
{
    struct conversion *conversion = context;
    check_index(conversion->index, conversion->checked, task_progress(&conversion->checker),
                &conversion->checker.error);
}

// On the calling thread.
static bool proceed(void *context, uint64_t symbols)
{
    struct conversion *conversion = context;
    if (conversion->checker.finished && conversion->checker.error.kind != ERROR_NONE) {
        error_adopt(conversion->error, &conversion->checker.error);
        return false;
    }
    uint64_t done =
        min_u64(atomic_fetch_add(&conversion->done, symbols) + symbols, conversion->total);
    return monitor_progress(conversion->monitor, "converting", done, conversion->total,
                            conversion->error);
}

static bool begin(struct conversion *conversion, struct part *part)
{
    part->progress = (struct progress){proceed, conversion};
    if (!proceed(conversion, 0))
        return false;
    if (conversion->index->file.size <= SMALL_FILE)
        return check_index(conversion->index, conversion->checked,
                           task_progress(&conversion->checker), conversion->error);
    return task_start(&conversion->checker, run_checker, conversion, conversion->error);
}

// A failed checksum explains false contents, so it is worth waiting for and is the better message.
static bool finish(struct conversion *conversion, bool ok)
{
    struct error *error = conversion->error;
    struct error earlier = *error;
    if (ok || error->kind == ERROR_DATA) {
        error->kind = ERROR_NONE;
        ok = task_wait(&conversion->checker, (struct progress){proceed, conversion}, error) && ok;
        error_adopt(error, &earlier);
    }
    task_drop(&conversion->checker);
    return ok;
}

static bool worker_proceed(void *context, uint64_t symbols)
{
    struct worker *worker = context;
    worker->conversion->done += symbols;
    return !worker->task.unwanted;
}

static void run_worker(void *context)
{
    struct worker *worker = context;
    if (part_file_write(worker->part, &worker->spool, &worker->result))
        sink_rewind(&worker->spool);
}

static bool start_worker(struct worker *worker, struct conversion *conversion, struct part part)
{
    worker->conversion = conversion;
    worker->part = part;
    worker->part.progress = (struct progress){worker_proceed, worker};
    bool ok = sink_open_spool(&worker->spool, conversion->error);
    worker->spool.error = &worker->task.error;
    return ok && task_start(&worker->task, run_worker, worker, conversion->error);
}

static bool replay(struct worker *worker, uint64_t from, struct phrase_taker taker)
{
    struct conversion *conversion = worker->conversion;
    struct stream stream = {0};
    bool ok = task_wait(&worker->task, (struct progress){proceed, conversion}, conversion->error) &&
              stream_attach(&stream, worker->spool.descriptor, conversion->index->file.name,
                            conversion->error) &&
              replay_part(&stream, &worker->result, from, taker);
    stream_close(&stream);
    return ok;
}

static bool walk_on_threads(struct conversion *conversion, struct part part, uint32_t threads)
{
    struct error *error = conversion->error;
    part.shards = (uint32_t)min_u64(threads_count(threads), part.index->params.splits);
    struct worker *workers = memory_new(part.shards + 1, sizeof *workers, error);
    bool ok = workers != NULL;
    for (part.shard = 2; ok && part.shard <= part.shards; part.shard++)
        ok = start_worker(&workers[part.shard], conversion, part);

    part.shard = 1;
    struct parse_trailer last = {0};
    ok = ok && greedy_parse(&part, &last, error);
    for (uint32_t shard = 2; ok && shard <= part.shards; shard++) {
        if (shard == last.next) {
            ok = replay(&workers[shard], last.end, part.taker);
            last = ok ? workers[shard].result : last;
        }
        workers[shard].task.unwanted = true;
    }
    for (uint32_t shard = 2; workers != NULL && shard <= part.shards; shard++) {
        task_drop(&workers[shard].task);
        sink_close(&workers[shard].spool);
    }
    memory_free(workers);
    return ok;
}

static bool convert_whole(struct conversion *conversion, struct part part, uint32_t threads)
{
    if (part.engine == ENGINE_INDUCTION) {
        struct parse_trailer result;
        part.shard = part.shards = 1;
        part.second_thread = threads_count(threads) > 1;
        enum induced induced = induction_parse(&part, &result, conversion->error);
        if (induced != INDUCTION_OVER_BUDGET)
            return induced == INDUCTION_DONE;
        monitor_note(conversion->monitor,
                     "induction is slow on this text, so the move engine takes over");
        part.engine = ENGINE_MOVE;
        conversion->done = 0;
    }
    return walk_on_threads(conversion, part, threads);
}

bool schedule_whole(struct part part, uint32_t threads, const r2z_monitor *monitor,
                    struct error *error)
{
    const r2z_index *index = part.index;
    struct conversion conversion = {.index = index,
                                    .checked = {0, index->params.splits},
                                    .monitor = monitor,
                                    .error = error,
                                    .total = index->info.length};
    return finish(&conversion,
                  begin(&conversion, &part) && convert_whole(&conversion, part, threads));
}

static struct split_range splits_to_check(const struct part *part)
{
    const struct params *params = &part->index->params;
    struct split_range own = {part_split(part, part->shard), part_split(part, part->shard + 1)};
    uint64_t bytes =
        section_size(SECTION_OPEN_CLOSE, 1, params) + section_size(SECTION_TIMES, 1, params);
    uint64_t foreign = (params->splits - (own.end - own.first)) * bytes;
    return foreign > MOST_FOREIGN_BYTES ? own : (struct split_range){0, params->splits};
}

bool schedule_shard(struct part part, struct sink *sink, const r2z_monitor *monitor,
                    uint64_t *phrases)
{
    struct conversion conversion = {.index = part.index,
                                    .checked = splits_to_check(&part),
                                    .monitor = monitor,
                                    .error = sink->error,
                                    .total = part.engine == ENGINE_INDUCTION
                                                 ? part.index->info.length
                                                 : part_start(&part, part.shard + 1) -
                                                       part_start(&part, part.shard)};
    struct parse_trailer result = {0};
    bool ok = begin(&conversion, &part) && part_file_write(part, sink, &result);
    if (phrases != NULL)
        *phrases = result.phrases;
    return finish(&conversion, ok);
}

// The default gives way to the move engine once it has taken about as long as that would, which is
// at least one step of the sweep for every so many symbols, and so many for every run.
enum { SYMBOLS_PER_STEP = 8, STEPS_PER_RUN = 12, SPARE_STEPS = 1 << 16 };

static bool choose_engine(struct part *part, r2z_engine asked, struct error *error)
{
    const r2z_index *index = part->index;
    const struct params *params = &index->params;
    switch (asked) {
    case R2Z_ENGINE_DEFAULT:
        if (!index->info.induces)
            return true;
        part->engine = ENGINE_INDUCTION;
        if (params->rows > 0)
            part->limits.steps =
                params->n / SYMBOLS_PER_STEP + STEPS_PER_RUN * params->rows + SPARE_STEPS;
        return true;
    case R2Z_ENGINE_INDUCTION:
        part->engine = ENGINE_INDUCTION;
        return index->has_links || FAIL(error, ERROR_LIMIT, NULL,
                                        "it has no links, which --engine induction needs; build it "
                                        "again with --sections all or --sections links");
    case R2Z_ENGINE_PAPER:
        part->engine = ENGINE_PAPER;
        if (params_forward(params))
            return FAIL(
                error, ERROR_LIMIT, NULL,
                "the paper's engine cannot run on a forward index: its backward search parses "
                "only the reversed text; use --engine move, or build without --forward");
        break;
    case R2Z_ENGINE_MOVE_TABLE:
        break;
    default:
        return FAIL(error, ERROR_USAGE, NULL, "unknown engine");
    }
    return params->rows > 0 || FAIL(error, ERROR_LIMIT, NULL,
                                    "it holds only links, and this engine needs the paper's "
                                    "sections; build it again with --sections all");
}

bool schedule_plan(const r2z_index *index, const r2z_convert_options *options, struct part *part,
                   struct error *error)
{
    *part = (struct part){.index = index, .engine = ENGINE_MOVE, .triples = options->triples};
    return choose_engine(part, options->engine, error) &&
           call_check_options(options->reserved, sizeof options->reserved, options->threads, error);
}
