// Walks a span of time on threads and records what it finds in each row.
#include "index/census.h"

#include <sched.h>

enum { ROUNDS_PER_REPORT = 1 << 12, PIECES_PER_CLAIM = 4, LOW_STAMP_BITS = 16 };

#define LOCKED (UINT64_C(1) << 63)
#define LATEST (UINT64_C(1) << 48)

// Half a cache line for each row, all zeros while it has not been walked. Walks read it without
// the lock: its values only grow, so a stale one at worst sends a walk to take the lock.
struct visit {
    _Atomic uint64_t extent[2]; // open and close, above the low bits of their stamps
    _Atomic uint64_t lead;      // LATEST - the earliest time, and the lock
    uint32_t high_stamp[2];     // a stamp is a time plus one
};

struct arrival {
    struct visit *visit;
    uint64_t open, close, time;
};

struct lane {
    struct place place;
    uint64_t time;
    uint64_t pause; // the next checkpoint or the end, whichever comes first
    uint64_t end;
};

struct claim {
    uint64_t next, end;
};

static inline uint64_t peek(const _Atomic uint64_t *word)
{
    return atomic_load_explicit(word, memory_order_relaxed);
}

// Returns whether the row had not been walked before.
static inline bool enter(const struct arrival *arrival)
{
    struct visit *visit = arrival->visit;
    uint64_t lead;
    while ((lead = atomic_exchange_explicit(&visit->lead, LOCKED, memory_order_acquire)) == LOCKED)
        sched_yield();
    const uint64_t extents[] = {arrival->open, arrival->close};
    uint64_t stamp = arrival->time + 1;
    for (int side = 0; side < 2; side++) {
        uint64_t old = peek(&visit->extent[side]);
        uint64_t new = extents[side] << LOW_STAMP_BITS | (stamp & low_mask(LOW_STAMP_BITS));
        bool further = extents[side] > old >> LOW_STAMP_BITS;
        atomic_store_explicit(&visit->extent[side], further ? new : old, memory_order_relaxed);
        visit->high_stamp[side] =
            further ? (uint32_t)(stamp >> LOW_STAMP_BITS) : visit->high_stamp[side];
    }
    atomic_store_explicit(&visit->lead, max_u64(lead, LATEST - arrival->time),
                          memory_order_release);
    return lead == 0;
}

static uint64_t enter_all(const struct arrival *arrivals, size_t count, bool wants_extents)
{
    const struct arrival *news[BUILDER_LANES];
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        const struct arrival *arrival = &arrivals[i];
        const struct visit *visit = arrival->visit;
        bool further = (arrival->open > peek(&visit->extent[0]) >> LOW_STAMP_BITS) |
                       (arrival->close > peek(&visit->extent[1]) >> LOW_STAMP_BITS);
        bool earlier = LATEST - arrival->time > (peek(&visit->lead) & ~LOCKED);
        news[found] = arrival;
        found += (further & wants_extents) | earlier;
    }
    uint64_t first_visits = 0;
    for (size_t i = 0; i < found; i++)
        first_visits += enter(news[i]);
    return first_visits;
}

// The last landmark at or before the time.
static uint64_t landmark_at(const struct survey *survey, uint64_t time)
{
    uint64_t low = 0;
    for (uint64_t high = survey->count; high - low > 1;) {
        uint64_t middle = (low + high) / 2;
        *(survey->landmarks[middle].time <= time ? &low : &high) = middle;
    }
    return low;
}

struct place census_place(const struct census *census, uint64_t time)
{
    struct landmark at = census->survey->landmarks[landmark_at(census->survey, time)];
    for (; at.time < time; at.time++)
        at.place = moves_step(&census->moves, at.place, false);
    return at.place;
}

static bool start_lane(struct census *census, struct claim *claim, struct lane *lane)
{
    const struct survey *survey = census->survey;
    if (claim->next == claim->end) {
        claim->next = atomic_fetch_add(&census->claimed, PIECES_PER_CLAIM);
        claim->end = claim->next + PIECES_PER_CLAIM;
    }
    if (claim->next >= survey->count || survey->landmarks[claim->next].time >= census->until)
        return false;
    const struct landmark *start = &survey->landmarks[claim->next++];
    lane->time = max_u64(start->time, census->time);
    lane->place = lane->time == start->time ? start->place : census_place(census, lane->time);
    lane->end = claim->next < survey->count ? min_u64(start[1].time, census->until) : census->until;
    uint64_t interval = census->figures->interval;
    lane->pause = min_u64(lane->end, divide_up(lane->time, interval) * interval);
    __builtin_prefetch(moves_address(&census->moves, lane->place.row, false));
    return true;
}

static void pass_checkpoint(struct census *census, struct lane *lane)
{
    uint64_t interval = census->figures->interval;
    lane->place = moves_settle(&census->moves, lane->place, false);
    census->checkpoints[lane->time / interval] = moves_pack_place(&census->moves, lane->place);
    lane->pause = min_u64(lane->end, lane->time + interval);
}

// Each round's arrivals are entered after the next round, when their rows have come from memory.
SPECIALIZED void walk_span(struct census *census, unsigned member, bool narrow)
{
    const struct moves moves = census->moves;
    struct visit *visits = census->visits;
    struct lane lanes[BUILDER_LANES];
    struct lane *end = lanes;
    struct claim claim = {0, 0};
    while (end < lanes + BUILDER_LANES && start_lane(census, &claim, end))
        end++;
    struct arrival arrivals[2][BUILDER_LANES];
    size_t waiting = 0;
    uint64_t done = 0;
    uint64_t first_visits = 0;
    for (uint64_t round = 1; end > lanes || waiting > 0; round++) {
        struct arrival *arrival = arrivals[round % 2];
        for (struct lane *lane = lanes; lane < end; lane++) {
            if (UNLIKELY(lane->time == lane->pause)) {
                if (lane->time < lane->end)
                    pass_checkpoint(census, lane);
                else if (!start_lane(census, &claim, lane))
                    *lane = *--end;
                continue;
            }
            struct place place = lane->place;
            struct move move = moves_read(&moves, place.row, narrow);
            struct visit *visit = &visits[place.row];
            *arrival =
                (struct arrival){visit, move.length - place.offset, place.offset + 1, lane->time};
            bool stepped = moves_turn(&moves, move, &place, narrow);
            __builtin_prefetch(stepped ? visit : visits);
            arrival += stepped;
            lane->time += stepped;
            lane->place = place;
        }
        first_visits += enter_all(arrivals[(round + 1) % 2], waiting, census->wants_extents);
        done += waiting;
        waiting = (size_t)(arrival - arrivals[round % 2]);
        if (round % ROUNDS_PER_REPORT == 0) {
            if (!team_advance(census->team, member, done))
                return;
            done = 0;
        }
    }
    census->rows_walked += first_visits;
    team_advance(census->team, member, done);
}

static void work(void *context, unsigned member)
{
    struct census *census = context;
    if (census->moves.wide)
        walk_span(census, member, false);
    else
        walk_span(census, member, true);
}

bool census_advance(struct census *census, uint64_t until)
{
    if (until <= census->time)
        return true;
    census->until = until;
    census->claimed = landmark_at(census->survey, census->time);
    bool ok = team_run(census->team, work, census);
    census->time = until;
    return ok;
}

bool census_start(struct census *census, const struct moves *moves, const struct figures *figures,
                  const struct survey *survey, struct team *team)
{
    *census = (struct census){
        .moves = *moves, .figures = figures, .survey = survey, .team = team, .wants_extents = true};
    census->checkpoints =
        memory_new(divide_up(figures->n, figures->interval), sizeof(uint64_t), team->error);
    uint8_t *memory = census->memory =
        memory_new(moves->rows + 1, sizeof(struct visit), team->error);
    if (census->checkpoints == NULL || memory == NULL)
        return false;
    census->visits = (struct visit *)(memory + -(uintptr_t)memory % sizeof(struct visit));
    // Under FL the last end marker counts as walked at time -1, whose stamp is 0.
    if (figures_forward(figures)) {
        struct visit *last = &census->visits[census_place(census, figures->n - 1).row];
        last->extent[0] = last->extent[1] = UINT64_C(1) << LOW_STAMP_BITS;
    }
    return true;
}

void census_free(struct census *census)
{
    free(census->checkpoints);
    free(census->memory);
    census->checkpoints = NULL;
    census->memory = NULL;
}

void census_snapshot(const struct census *census, struct packed *extents, struct packed *times)
{
    for (uint64_t i = 0; i < extents->count; i++) {
        const struct visit *visit = &census->visits[i / 2];
        uint64_t extent = peek(&visit->extent[i % 2]);
        packed_put(extents, i, extent >> LOW_STAMP_BITS);
        packed_put(times, i,
                   (uint64_t)visit->high_stamp[i % 2] << LOW_STAMP_BITS |
                       (extent & low_mask(LOW_STAMP_BITS)));
    }
}

uint64_t census_earliest(const struct census *census, uint64_t row)
{
    return LATEST - peek(&census->visits[row].lead);
}
