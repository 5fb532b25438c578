// Walks a span of time on threads and records what it finds in each row.
#include "builder/walks/visits.h"

#include "builder/walks/row_visit.h"
#include "index/lanes.h"

enum { ROUNDS_PER_REPORT = 1 << 10, PIECES_PER_CLAIM = 4 };

struct visits {
    struct timeline timeline;
    struct move_table table;
    const struct params *params;
    const struct time_samples *samples;
    struct team *team;
    uint64_t *checkpoints; // packed places
    shared_word rows_walked;

    struct row_visit *rows;
    void *memory;
    uint8_t *unsettled; // after the last split: a bit for each row that was unwalked then
    uint64_t until;
    shared_word claimed;
};

// One round's turns. A turn that did not step has open and close 0 and the latest time.
struct arrivals {
    union lane_array row, open, close, time;
    size_t count;
};

// Few steps change anything, so they are first picked out, without a branch.
SPECIALIZED uint64_t enter_arrivals(const struct visits *visits, const struct arrivals *arrivals)
{
    struct row_visit *rows = visits->rows;
    uint8_t news[LANES] = {0};
    size_t found = 0;
    for (size_t i = 0; i < arrivals->count; i++) {
        const struct row_visit *visit = &rows[arrivals->row.lane[i]];
        news[found] = (uint8_t)i;
        found += (size_t)(arrivals->open.lane[i] > row_visit_side(visit, 0)) |
                 (arrivals->close.lane[i] > row_visit_side(visit, 1)) |
                 (arrivals->time.lane[i] < row_visit_earliest(visit));
    }
    uint64_t first_visits = 0;
    for (size_t k = 0; k < found; k++) {
        size_t i = news[k];
        first_visits += row_visit_enter(&rows[arrivals->row.lane[i]], arrivals->open.lane[i],
                                        arrivals->close.lane[i], arrivals->time.lane[i]);
    }
    return first_visits;
}

// After the last split: keeps only the steps in rows that were unwalked then.
SPECIALIZED void keep_unsettled(const struct visits *visits, struct arrivals *arrivals)
{
    const uint8_t *unsettled = visits->unsettled;
    size_t kept = 0;
    for (size_t i = 0; i < arrivals->count; i++) {
        uint64_t row = arrivals->row.lane[i];
        arrivals->row.lane[kept] = row;
        arrivals->time.lane[kept] = arrivals->time.lane[i];
        kept += unsettled[row / 8] >> row % 8 & 1;
    }
    arrivals->count = kept;
}

// The last sample at or before the time.
static uint64_t sample_at(const struct time_samples *samples, uint64_t time)
{
    uint64_t low = 0;
    for (uint64_t high = samples->count; high - low > 1;) {
        uint64_t middle = (low + high) / 2;
        if (samples->items[middle].time <= time)
            low = middle;
        else
            high = middle;
    }
    return low;
}

static struct place place_at(const struct visits *visits, uint64_t time)
{
    struct time_sample at = visits->samples->items[sample_at(visits->samples, time)];
    for (; at.time < time; at.time++)
        at.place = table_step(&visits->table, at.place, false);
    return at.place;
}

// A lane's clock is its time, and its tag the last time that it walks. It is due at that and at
// each checkpoint.
static uint64_t next_stop(const struct visits *visits, uint64_t time, uint64_t last)
{
    uint64_t interval = visits->params->interval;
    return min_u64(last, divide_up(time, interval) * interval);
}

static bool start_lane(struct visits *visits, struct claim *claim, struct lanes *lanes, size_t i)
{
    const struct time_samples *samples = visits->samples;
    uint64_t piece = claim_next(claim, &visits->claimed, PIECES_PER_CLAIM);
    if (piece >= samples->count || samples->items[piece].time >= visits->until)
        return false;
    const struct time_sample *start = &samples->items[piece];
    uint64_t time = max_u64(start->time, visits->timeline.time);
    uint64_t end =
        piece + 1 < samples->count ? min_u64(start[1].time, visits->until) : visits->until;
    lanes_set(lanes, i, time == start->time ? start->place : place_at(visits, time), time,
              next_stop(visits, time, end - 1), end - 1);
    lanes_request(lanes, &visits->table, i, false);
    return true;
}

// The lane has just stepped off this place.
static void attend_lane(struct visits *visits, struct claim *claim, struct lanes *lanes, size_t i,
                        struct place place)
{
    uint64_t time = lanes->stop.lane[i];
    uint64_t interval = visits->params->interval;
    if (time % interval == 0)
        visits->checkpoints[time / interval] = table_pack_place(&visits->table, place);
    if (time < lanes->tag.lane[i])
        lanes->stop.lane[i] = min_u64(lanes->tag.lane[i], time + interval);
    else if (!start_lane(visits, claim, lanes, i))
        lanes_remove(lanes, i);
}

// One turn for each lane.
SPECIALIZED void walk_round(struct visits *visits, struct claim *claim, struct lanes *lanes,
                            struct arrivals *arrivals, lane_vector *steps, bool one_word)
{
    const struct move_table table = visits->table;
    const uint64_t sides_mask = visits->unsettled == NULL ? UINT64_MAX : 0;
    struct round round = {0};
    union lane_array offsets, due;
    while (lanes_round(lanes, &table, one_word, &round)) {
        size_t block = round.block;
        lane_vector stepped = -round.stepped;
        lane_vector offset = offsets.block[block] = round.offset;
        due.block[block] = round.due;
        arrivals->row.block[block] = round.row & stepped;
        arrivals->open.block[block] = (round.length - offset) & stepped & sides_mask;
        arrivals->close.block[block] = (offset + 1) & stepped & sides_mask;
        arrivals->time.block[block] = (round.clock & stepped) | (SYMBOLS_BOUND & ~stepped);
        *steps -= stepped;
    }
    arrivals->count = lanes->count;
    for (size_t i = lanes_any(&round.any_due) ? lanes->count : 0; i-- > 0;)
        if (due.lane[i])
            attend_lane(visits, claim, lanes, i,
                        (struct place){arrivals->row.lane[i], offsets.lane[i]});
}

static bool report(struct visits *visits, unsigned member, lane_vector *steps)
{
    uint64_t done = 0;
    for (size_t i = 0; i < BLOCK_LANES; i++)
        done += (*steps)[i];
    memset(steps, 0, sizeof *steps);
    return team_advance(visits->team, member, done);
}

// Each round's arrivals are entered after the next round, when their visits have come from memory.
SPECIALIZED void walk_span(struct visits *visits, unsigned member, bool one_word)
{
    struct lanes lanes = {0};
    struct claim claim = {0, 0};
    while (lanes.count < LANES && start_lane(visits, &claim, &lanes, lanes.count))
        continue;
    struct arrivals arrivals[2] = {0};
    lane_vector steps = {0};
    uint64_t first_visits = 0;
    for (uint64_t round = 1; lanes.count > 0 || arrivals[(round + 1) % 2].count > 0; round++) {
        struct arrivals *now = &arrivals[round % 2];
        walk_round(visits, &claim, &lanes, now, &steps, one_word);
        if (visits->unsettled != NULL && params_forward(visits->params))
            now->count = 0;
        else if (visits->unsettled != NULL)
            keep_unsettled(visits, now);
        first_visits += enter_arrivals(visits, &arrivals[(round + 1) % 2]);
        for (size_t i = 0; i < now->count; i++)
            __builtin_prefetch(&visits->rows[now->row.lane[i]]);
        if (round % ROUNDS_PER_REPORT == 0 && !report(visits, member, &steps))
            return;
    }
    visits->rows_walked += first_visits;
    report(visits, member, &steps);
}

VECTORIZED static void visits_work(void *context, unsigned member)
{
    struct visits *visits = context;
    if (visits->table.two_words)
        walk_span(visits, member, false);
    else
        walk_span(visits, member, true);
}

static bool advance(struct timeline *timeline, uint64_t until)
{
    struct visits *visits = (struct visits *)timeline;
    visits->until = until;
    visits->claimed = sample_at(visits->samples, timeline->time);
    bool ok = team_run(visits->team, visits_work, visits);
    timeline->time = until;
    timeline->rows_walked = visits->rows_walked;
    return ok;
}

static bool snapshot(struct timeline *timeline, struct place *place, struct packed *open_close,
                     struct packed *times)
{
    const struct visits *visits = (struct visits *)timeline;
    *place = place_at(visits, timeline->time);
    for (uint64_t i = 0; i < open_close->count; i++) {
        packed_put(open_close, i, row_visit_side(&visits->rows[i / 2], i % 2));
        packed_put(times, i, row_visit_stamp(&visits->rows[i / 2], i % 2));
    }
    return true;
}

static uint64_t earliest(const struct timeline *timeline, uint64_t row)
{
    return row_visit_earliest(&((const struct visits *)timeline)->rows[row]);
}

// The open/close arrays are no longer kept.
static bool finish(struct timeline *timeline, struct packed *checkpoints)
{
    struct visits *visits = (struct visits *)timeline;
    uint64_t rows = visits->table.rows;
    visits->unsettled = memory_new(rows / 8 + 1, 1, visits->team->error);
    if (visits->unsettled == NULL)
        return false;
    for (uint64_t row = 0; row < rows && !params_forward(visits->params); row++)
        visits->unsettled[row / 8] |=
            (uint8_t)((earliest(timeline, row) == SYMBOLS_BOUND) << row % 8);
    if (!advance(timeline, visits->params->n))
        return false;
    for (uint64_t i = 0; i < checkpoints->count; i++)
        packed_put(checkpoints, i, visits->checkpoints[i]);
    return true;
}

static void close_visits(struct timeline *timeline)
{
    struct visits *visits = (struct visits *)timeline;
    memory_free(visits->checkpoints);
    memory_free(visits->memory);
    memory_free(visits->unsettled);
    memory_free(visits);
}

struct timeline *visits_open(const struct move_table *table, const struct params *params,
                             const struct time_samples *samples, struct team *team)
{
    static const struct timeline_calls calls = {advance, snapshot, finish, earliest, close_visits};
    struct visits *visits = memory_new(1, sizeof *visits, team->error);
    if (visits == NULL)
        return NULL;
    *visits = (struct visits){.timeline.calls = &calls,
                              .table = *table,
                              .params = params,
                              .samples = samples,
                              .team = team};
    visits->checkpoints =
        memory_new(divide_up(params->n, params->interval), sizeof(uint64_t), team->error);
    struct aligned room =
        memory_new_aligned(table->rows, sizeof *visits->rows, sizeof *visits->rows, team->error);
    visits->rows = room.items;
    visits->memory = room.block;
    if (visits->checkpoints == NULL || visits->rows == NULL) {
        close_visits(&visits->timeline);
        return NULL;
    }
    // Under FL the last end marker counts as walked at time -1, whose stamp is 0.
    if (params_forward(params)) {
        struct row_visit *last = &visits->rows[place_at(visits, params->n - 1).row];
        row_visit_widen(last, 0, 1, 0);
        row_visit_widen(last, 1, 1, 0);
    }
    return &visits->timeline;
}
