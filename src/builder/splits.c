// Places the splits so that the parts take about the same time to convert.
#include "builder/splits.h"

// A split is placed to within this share of a part's cost.
enum { TOLERANCE = 64 };

// The text is new where the walk enters rows for the first time, and there the phrases are short
// and costly. One such row costs a runner about as much as this many steps inside a long phrase.
// Backward search is slower the more symbols there are.
static uint64_t new_row_cost(const struct params *params)
{
    return params_forward(params) ? 28 : 12 + 4 * min_u64(params_symbol_bits(params), 8);
}

static uint64_t cost(const struct params *params, uint64_t time, uint64_t rows_walked)
{
    return time + new_row_cost(params) * rows_walked;
}

// Walks on until the part that ends at `split` has its share of the cost that was left.
static bool advance_to_split(struct timeline *timeline, const struct params *params, uint64_t split)
{
    uint64_t done = cost(params, timeline->time, timeline->rows_walked);
    uint64_t share = (cost(params, params->n, params->rows) - done) / (params->splits - split + 1);
    uint64_t goal = done + share;
    uint64_t shortest = share / TOLERANCE / (1 + new_row_cost(params)) + 1;
    // The cost of a step is judged by the last span, and at first taken to be the highest.
    uint64_t rate = 1 + new_row_cost(params);
    while (done + share / TOLERANCE < goal && timeline->time < params->n - 1) {
        uint64_t span = max_u64(min_u64((goal - done) / 2, share / 8) / rate, shortest);
        if (!timeline->calls->advance(timeline, min_u64(timeline->time + span, params->n - 1)))
            return false;
        uint64_t now = cost(params, timeline->time, timeline->rows_walked);
        rate = max_u64((now - done) / span, 1);
        done = now;
    }
    return true;
}

static bool emit_snapshot(struct timeline *timeline, const struct params *params, uint64_t split,
                          struct packed *splits, const struct emitter *emitter, struct error *error)
{
    struct packed open_close = {0};
    struct packed times = {0};
    struct place place = {0, 0};
    bool ok = section_allocate(SECTION_OPEN_CLOSE, split, params, &open_close, error) &&
              section_allocate(SECTION_TIMES, split, params, &times, error) &&
              timeline->calls->snapshot(timeline, &place, &open_close, &times) &&
              section_emit(emitter, SECTION_OPEN_CLOSE, split, params, open_close.bytes) &&
              section_emit(emitter, SECTION_TIMES, split, params, times.bytes);
    packed_put(splits, 3 * split, timeline->time);
    packed_put(splits, 3 * split + 1, place.row);
    packed_put(splits, 3 * split + 2, place.offset);
    memory_free(open_close.bytes);
    memory_free(times.bytes);
    return ok;
}

bool splits_emit(struct timeline *timeline, const struct params *params, const uint64_t *given,
                 const struct emitter *emitter, struct error *error)
{
    struct packed splits;
    struct packed checkpoints = {0};
    bool ok = section_allocate(SECTION_SPLITS, 0, params, &splits, error);
    for (uint64_t split = 0; ok && split < params->splits; split++) {
        if (split > 0 && given == NULL)
            ok = advance_to_split(timeline, params, split);
        else if (split > 0 && given[split] > timeline->time)
            ok = timeline->calls->advance(timeline, given[split]);
        ok = ok && emit_snapshot(timeline, params, split, &splits, emitter, error);
    }
    ok = ok && section_emit(emitter, SECTION_SPLITS, 0, params, splits.bytes) &&
         section_allocate(SECTION_CHECKPOINTS, 0, params, &checkpoints, error) &&
         timeline->calls->finish(timeline, &checkpoints) &&
         section_emit(emitter, SECTION_CHECKPOINTS, 0, params, checkpoints.bytes);
    memory_free(splits.bytes);
    memory_free(checkpoints.bytes);
    return ok;
}
