// Fills the window. One walk would wait for memory at every step, so many take turns.
#include "convert/walker.h"

enum { LANES = 32, FIRST_WINDOW = 8, LEAST_BUDGET = 1 << 18 };

struct lane {
    struct place place;
    uint8_t *at, *end;
};

SPECIALIZED size_t step_bytes(bool compact)
{
    return compact ? sizeof(struct compact_step) : sizeof(struct step);
}

SPECIALIZED void put_step(void *at, struct place place, uint64_t length, bool compact)
{
    uint64_t below = length - 1 - place.offset;
    if (compact)
        *(struct compact_step *)at =
            (struct compact_step){(uint32_t)place.row, {(uint16_t)place.offset, (uint16_t)below}};
    else
        *(struct step *)at = (struct step){place.row, {place.offset, below}};
}

// For a stretch that starts or ends between checkpoints.
SPECIALIZED void walk_alone(struct walker *walker, uint64_t steps, bool compact)
{
    const struct moves moves = walker->index->moves;
    struct place place = walker->next;
    uint8_t *at = walker->window;
    for (; steps > 0; steps--, at += step_bytes(compact)) {
        place = moves_settle(&moves, place, compact);
        put_step(at, place, moves_read(&moves, place.row, compact).length, compact);
        place = moves_aim(&moves, place, compact);
    }
    walker->next = place;
}

// A turn always writes a step, and keeps it only if the offset lay inside the row.
SPECIALIZED bool walk_together(struct walker *walker, uint64_t steps, bool compact)
{
    const r2z_index *index = walker->index;
    const struct moves moves = index->moves;
    uint64_t interval = index->figures.interval;
    struct lane lanes[LANES];
    struct lane *end = lanes;
    uint8_t *window = walker->window;
    for (uint64_t done = 0; done < steps; done += interval) {
        uint64_t checkpoint = packed_get(&index->checkpoints, (walker->start + done) / interval);
        *end++ = (struct lane){moves_unpack_place(&moves, checkpoint),
                               window + done * step_bytes(compact),
                               window + min_u64(done + interval, steps) * step_bytes(compact)};
    }
    while (end > lanes) {
        for (struct lane *lane = lanes; lane < end; lane++) {
            struct place place = lane->place;
            if (UNLIKELY(place.row >= moves.rows))
                return false;
            struct move move = moves_read(&moves, place.row, compact);
            uint8_t *at = lane->at;
            put_step(at, place, move.length, compact);
            at += moves_turn(&moves, move, &place, compact) * step_bytes(compact);
            lane->place = place;
            lane->at = at;
            if (UNLIKELY(at == lane->end))
                *lane = *--end;
        }
    }
    return true;
}

SPECIALIZED bool fill(struct walker *walker, bool compact)
{
    const r2z_index *index = walker->index;
    uint64_t interval = index->figures.interval;
    uint64_t left = index->figures.n - walker->start;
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
        walker->next = moves_unpack_place(&index->moves,
                                          packed_get(&index->checkpoints, walker->end / interval));
    return walk_together(walker, steps, compact);
}

bool walker_fill(struct walker *walker, struct error *error)
{
    walker->start = walker->end;
    return (walker->compact ? fill(walker, true) : fill(walker, false)) ||
           index_refuse(walker->index, SECTION_MOVES, 0, error);
}

bool walker_open(struct walker *walker, const r2z_index *index, struct split split,
                 struct error *error)
{
    const struct figures *figures = &index->figures;
    // The window stays within O(r) words: where the interval is too long, fewer walks share it.
    uint64_t capacity = min_u64(LANES * figures->interval, max_u64(LEAST_BUDGET, figures->rows));
    *walker = (struct walker){.index = index,
                              .compact = figures_compact(figures),
                              .start = split.time,
                              .end = split.time,
                              .capacity = capacity,
                              .allowance = min_u64(FIRST_WINDOW, capacity),
                              .next = split.place};
    walker->window = memory_new(capacity + WINDOW_SLACK, step_bytes(walker->compact), error);
    return walker->window != NULL;
}

void walker_close(struct walker *walker)
{
    free(walker->window);
    walker->window = NULL;
}
