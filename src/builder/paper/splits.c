// Places the splits so that the parts take about the same time to convert.
#include "builder/paper/paper.h"

// A split is placed to within this share of a part's cost.
enum { TOLERANCE = 64 };

struct costs {
    const struct params *params;
    struct records visits; // the rows' earliest times, sorted
    struct field earliest;
};

// The text is new where the walk enters rows for the first time, and there the phrases are short
// and costly. One such row costs a runner about as much as this many steps inside a long phrase.
// Backward search is slower the more symbols there are.
static uint64_t new_row_cost(const struct params *params)
{
    return params_forward(params) ? 28 : 12 + 4 * min_u64(params_symbol_bits(params), 8);
}

// Of the table's times before this one. In a forward index those are the positions' times less 1.
static uint64_t cost_before(const struct costs *costs, uint64_t time)
{
    bool forward = params_forward(costs->params);
    uint64_t rows = records_seek(&costs->visits, costs->earliest, 0, time + forward) - forward;
    return time + new_row_cost(costs->params) * rows;
}

// Goes on from the previous split until the part has its share of the cost that was left. A quicker
// search would do, but might end elsewhere within the tolerance, and so change the index's bytes.
static uint64_t next_split(const struct costs *costs, uint64_t time, uint64_t parts_left)
{
    const struct params *params = costs->params;
    uint64_t done = cost_before(costs, time);
    uint64_t share = (params->n + new_row_cost(params) * params->rows - done) / parts_left;
    uint64_t goal = done + share;
    uint64_t shortest = share / TOLERANCE / (1 + new_row_cost(params)) + 1;
    // The cost of a step is judged by the last span, and at first taken to be the highest.
    uint64_t rate = 1 + new_row_cost(params);
    while (done + share / TOLERANCE < goal && time < params->n - 1) {
        uint64_t span = max_u64(min_u64((goal - done) / 2, share / 8) / rate, shortest);
        time = min_u64(time + span, params->n - 1);
        uint64_t now = cost_before(costs, time);
        rate = max_u64((now - done) / span, 1);
        done = now;
    }
    return time;
}

bool splits_place(uint64_t *times, const struct visits *visits, const struct params *params,
                  struct team *team)
{
    struct costs costs = {params, {.size = visits->rows.size}, visits->earliest};
    times[0] = 0;
    if (params->splits == 1)
        return true;
    if (!records_allocate(&costs.visits, params->rows, team->error))
        return false;
    memcpy(costs.visits.bytes, visits->rows.bytes, (size_t)params->rows * costs.visits.size);
    bool ok = records_sort(&costs.visits, costs.earliest, params->n, team);
    for (uint64_t split = 1; ok && split < params->splits; split++)
        times[split] = next_split(&costs, times[split - 1], params->splits - split + 1);
    records_free(&costs.visits);
    return ok;
}
