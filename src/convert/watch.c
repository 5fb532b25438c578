// Checks a small file before the conversion, and any other on a thread of its own.
#include "convert/watch.h"

#include "base/progress.h"
#include "index/index.h"

// A file this small is checked before the first phrase, in about a millisecond.
enum { SMALL_FILE = 1 << 22 };

// If the other shards' open/close arrays take more than this, each shard checks only its own. All
// the shards, which a merge needs, then check every byte between them, and not N times over.
#define MOST_FOREIGN_BYTES (UINT64_C(1) << 30)

static struct split_range splits_to_check(const struct part *part)
{
    const struct params *params = &part->index->params;
    if (part->shard == 0)
        return (struct split_range){0, params->splits};
    struct split_range own = {part_split(part, part->shard), part_split(part, part->shard + 1)};
    uint64_t bytes =
        section_size(SECTION_OPEN_CLOSE, 1, params) + section_size(SECTION_TIMES, 1, params);
    uint64_t foreign = (params->splits - (own.end - own.first)) * bytes;
    return foreign > MOST_FOREIGN_BYTES ? own : (struct split_range){0, params->splits};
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

bool watch_begin(struct watch *watch, struct part *part)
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
bool watch_finish(struct watch *watch, bool ok)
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
