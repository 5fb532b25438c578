// Runs the chosen engine under a watch.
#include "convert/scheduler.h"

#include "base/progress.h"
#include "convert/fold.h"
#include "convert/induction/induction_engine.h"
#include "convert/part_file.h"
#include "convert/workers.h"

static bool convert_whole(struct watch *watch, struct part part, uint32_t threads)
{
    struct fold fold;
    if (part.folds && part.taker.take != NULL &&
        !fold_open(&fold, part.index, &part.taker, watch->error))
        return false;
    part.folds = false;
    if (part.engine == ENGINE_INDUCTION) {
        struct parse_trailer result;
        part.shard = part.shards = 1;
        part.second_thread = threads_count(threads, part.index->whole->params.n) > 1;
        enum induced induced = induction_parse(&part, &result, watch->error);
        if (induced != INDUCTION_OVER_BUDGET)
            return induced == INDUCTION_DONE;
        monitor_note(watch->monitor,
                     "induction is slow on this text, so the move engine takes over");
        part.engine = ENGINE_MOVE;
        watch->done = 0;
    }
    return workers_parse(watch, part, threads);
}

bool schedule_whole(struct part part, uint32_t threads, const r2z_monitor *monitor,
                    struct error *error)
{
    struct watch watch = {
        .monitor = monitor, .error = error, .total = params_length(&part.index->whole->params)};
    return watch_finish(&watch, watch_begin(&watch, &part) && convert_whole(&watch, part, threads));
}

bool schedule_shard(struct part part, struct sink *sink, const r2z_monitor *monitor,
                    uint64_t *phrases)
{
    struct watch watch = {.monitor = monitor,
                          .error = sink->error,
                          .total = part.engine == ENGINE_INDUCTION
                                       ? params_length(&part.index->params)
                                       : part_start(&part, part.shard + 1) -
                                             part_start(&part, part.shard)};
    struct parse_trailer result = {0};
    bool ok = watch_begin(&watch, &part) && part_file_write(part, sink, &result);
    if (phrases != NULL)
        *phrases = result.phrases;
    return watch_finish(&watch, ok);
}
