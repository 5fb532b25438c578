// Fills the window. One walk would wait for memory at every step, so many are interleaved.
#include "convert/move/walker.h"

#include "index/lanes.h"

enum { FIRST_WINDOW = 8, LEAST_BUDGET = 1 << 18 };

SPECIALIZED void put_visit(void *window, uint64_t i, uint64_t row, uint64_t offset, uint64_t length,
                           bool compact)
{
    if (compact)
        ((uint64_t *)window)[i] = COMPACT_VISIT(row, offset, length);
    else
        ((struct visit *)window)[i] = (struct visit){row, {offset, length - 1 - offset}};
}

// For a stretch that starts or ends between checkpoints.
SPECIALIZED void walk_alone(struct walker *walker, uint64_t steps, bool compact)
{
    const struct move_table table = *index_table(walker->index);
    struct place place = walker->next;
    for (uint64_t i = 0; i < steps; i++) {
        place = table_settle(&table, place, compact);
        put_visit(walker->window, i, place.row, place.offset,
                  table_read(&table, place.row, compact).length, compact);
        place = table_aim(&table, place, compact);
    }
    walker->next = place;
}

static bool start_lanes(const struct walker *walker, uint64_t steps, struct lanes *lanes)
{
    const r2z_index *index = walker->index;
    uint64_t interval = index->params.interval;
    uint64_t checkpoint = walker->start / interval;
    for (uint64_t done = 0; done < steps; done += interval) {
        struct place place = table_unpack_place(
            index_table(index), packed_get(index_array(index, SECTION_CHECKPOINTS), checkpoint++));
        if (place.row >= index_table(index)->rows)
            return false;
        lanes_set(lanes, lanes->count, place, done, min_u64(done + interval, steps) - 1, 0);
    }
    return true;
}

// Every tick writes a visit at its lane's clock, where the tick that does step overwrites it.
SPECIALIZED bool walk_together(struct walker *walker, uint64_t steps, bool compact)
{
    const struct move_table table = *index_table(walker->index);
    void *window = walker->window;
    lane_vector spare; // where unused lanes write
    lanes_spread(&spare, walker->capacity + WINDOW_SLACK);
    struct lanes lanes;
    lanes_open(&lanes, &table);
    if (!start_lanes(walker, steps, &lanes))
        return false;
    union lane_array slots = {0}, rows = {0}, offsets = {0}, lengths = {0}, due = {0};
    while (lanes.count > 0) {
        struct round round = {0};
        while (lanes_round(&lanes, &table, compact, &round)) {
            size_t block = round.block;
            lane_vector live = lanes.live.block[block];
            slots.block[block] = (round.clock & live) | (spare & ~live);
            rows.block[block] =
                compact ? COMPACT_VISIT(round.row, round.offset, round.length) : round.row;
            offsets.block[block] = round.offset;
            lengths.block[block] = round.length;
            due.block[block] = round.due;
        }
        for (size_t first = 0; first < round.blocks_done * BLOCK_LANES; first += BLOCK_LANES) {
#pragma GCC unroll 8
            for (size_t i = first; i < first + BLOCK_LANES; i++) {
                if (compact)
                    ((uint64_t *)window)[slots.lane[i]] = rows.lane[i];
                else
                    put_visit(window, slots.lane[i], rows.lane[i], offsets.lane[i], lengths.lane[i],
                              false);
            }
        }
        lane_vector attention = round.any_due | round.any_lost;
        if (!lanes_any(&attention))
            continue;
        if (lanes_any(&round.any_lost))
            return false;
        for (size_t i = lanes.count; i-- > 0;)
            if (due.lane[i])
                lanes_remove(&lanes, i);
    }
    return true;
}

SPECIALIZED bool fill(struct walker *walker, bool compact)
{
    const r2z_index *index = walker->index;
    uint64_t interval = index->params.interval;
    uint64_t left = index->params.n - walker->start;
    uint64_t into = walker->start % interval;
    uint64_t lanes = into == 0 ? min_u64(walker->allowance / interval, LANES) : 0;
    uint64_t steps =
        min_u64(left, lanes > 1 ? lanes * interval : min_u64(interval - into, walker->allowance));
    walker->end = walker->start + steps;
    walker->allowance = min_u64(2 * walker->allowance, walker->capacity);
    if (lanes <= 1) {
        walk_alone(walker, steps, compact);
        return true;
    }
    if (steps < left)
        walker->next = table_unpack_place(
            index_table(index),
            packed_get(index_array(index, SECTION_CHECKPOINTS), walker->end / interval));
    return walk_together(walker, steps, compact);
}

VECTORIZED static bool fill_any(struct walker *walker)
{
    return walker->compact ? fill(walker, true) : fill(walker, false);
}

bool walker_fill(struct walker *walker, struct error *error)
{
    walker->start = walker->end;
    return fill_any(walker) || index_refuse(walker->index, SECTION_MOVES, 0, error);
}

bool walker_open(struct walker *walker, const r2z_index *index, struct split split,
                 struct error *error)
{
    const struct params *params = &index->params;
    // The window stays within O(r) words: where the interval is too long, fewer walks share it.
    uint64_t capacity = min_u64(LANES * params->interval, max_u64(LEAST_BUDGET, params->rows));
    *walker = (struct walker){.index = index,
                              .compact = params_compact(params),
                              .start = split.time,
                              .end = split.time,
                              .capacity = capacity,
                              .allowance = min_u64(FIRST_WINDOW, capacity),
                              .next = split.place};
    walker->window = memory_new(capacity + WINDOW_SLACK + 1,
                                walker->compact ? sizeof(uint64_t) : sizeof(struct visit), error);
    return walker->window != NULL;
}
