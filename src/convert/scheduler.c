// Chooses the engine, and runs it under a watch.
#include "convert/part.h"

#include "call.h"
#include "convert/fold.h"
#include "convert/induction/induction_engine.h"
#include "convert/watch.h"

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
