// Walks through tunnels. Each thread keeps many going at once, in *lanes*, and gives each one step
// in turn. A lane's next row is requested a whole round before it is read.
//
// A walk has this form, with a structure of its own around `struct lane`:
//
//     do {
//         while (count < TUNNEL_LANES && dispatch_next(&dispatch, &piece))
//             lanes[count++] = lane_enter(...);
//         for (size_t i = count; i-- > 0;) {
//             visit(lane_step(&table, &lanes[i]));
//             if (the lane is done)
//                 lanes[i] = lanes[--count];
//         }
//     } while (dispatch_go_on(&dispatch, count));
#ifndef BUILDER_TUNNELS_LANES_H
#define BUILDER_TUNNELS_LANES_H

#include "builder/tunnels/gates.h"

enum { TUNNEL_LANES = 48, PIECES_PER_CLAIM = 64, ROUNDS_PER_REPORT = 1 << 11 };

// Follows the first position of a piece.
struct lane {
    struct place next; // not yet settled
    uint64_t left;     // the steps to the tunnel's end, once its length is known
};

SPECIALIZED struct lane lane_enter(const struct lf_table *table, const struct pieces *pieces,
                                   uint64_t piece)
{
    struct place place = piece_place(pieces, piece);
    lf_request(table, place.row);
    return (struct lane){place, piece_length(pieces, piece)};
}

// Returns the place that it steps from.
SPECIALIZED struct place lane_step(const struct lf_table *table, struct lane *lane)
{
    assert(lane->left > 0);
    struct place place = lf_settle(table, lane->next);
    lane->next = lf_aim(table, place);
    lane->left--;
    lf_request(table, lane->next.row);
    return place;
}

// A position's time rises by 1 with each step of LF, or in a forward index falls by 1. The time of
// a pass through a tunnel is its least. This is what the first step adds to that.
SPECIALIZED uint64_t lane_first_delay(struct lane lane, bool forward)
{
    return forward ? lane.left - 1 : 0;
}

// What each further step adds, modulo 2^64.
SPECIALIZED uint64_t lane_tick(bool forward)
{
    return forward ? UINT64_MAX : 1;
}

// What the threads of one walk share.
struct walk {
    const struct lf_table *table;
    const struct pieces *pieces;
    struct team *team;
    shared_word claimed;
    unsigned lent; // the team's, when the threads were started
};

// Hands pieces to one thread, in rising order.
struct dispatch {
    struct walk *walk;
    const struct member *member;
    struct claim claim;
    bool exhausted;
    uint64_t rounds, begun;
};

SPECIALIZED bool dispatch_next(struct dispatch *dispatch, uint64_t *piece)
{
    const struct walk *walk = dispatch->walk;
    // If the team has got threads back, walk_run starts again with those too.
    dispatch->exhausted |=
        dispatch->claim.next == dispatch->claim.end && walk->team->lent < walk->lent;
    if (dispatch->exhausted)
        return false;
    *piece = claim_next(&dispatch->claim, &dispatch->walk->claimed, PIECES_PER_CLAIM);
    dispatch->exhausted = *piece >= walk->pieces->records.count;
    dispatch->begun += !dispatch->exhausted;
    return !dispatch->exhausted;
}

// Ends a round that leaves so many lanes busy. It reports the pieces that have been begun.
SPECIALIZED bool dispatch_go_on(struct dispatch *dispatch, size_t busy)
{
    if (UNLIKELY(++dispatch->rounds % ROUNDS_PER_REPORT == 0)) {
        if (!member_advance(dispatch->member, dispatch->begun))
            return false;
        dispatch->begun = 0;
    }
    return busy > 0 || !dispatch->exhausted;
}

// Runs `work` on the threads. Its context starts with the walk.
static inline bool walk_run(struct walk *walk, const struct lf_table *table,
                            const struct pieces *pieces, const char *name, struct crew *crew,
                            team_work *work)
{
    *walk = (struct walk){table, pieces, &crew->team, 0, 0};
    crew_begin(crew, name, pieces->records.count);
    uint64_t steps = pieces_are_narrow(pieces) ? table->n : table->rows;
    bool ok = team_advance(&crew->team, 0);
    while (ok && walk->claimed < pieces->records.count) {
        walk->lent = crew->team.lent;
        ok = team_run(&crew->team, team_members(&crew->team, steps), work, walk);
    }
    return ok;
}

// *word = max(*word, value), whatever other threads do. Most calls change nothing.
SPECIALIZED void shared_raise(shared_word *word, uint64_t value)
{
    uint64_t old = atomic_load_explicit(word, memory_order_relaxed);
    while (value > old && !atomic_compare_exchange_weak_explicit(
                              word, &old, value, memory_order_relaxed, memory_order_relaxed))
        continue;
}

// The least of some times, kept as the greatest complement so that it starts as a zero.
SPECIALIZED void earliest_note(shared_word *earliest, uint64_t time)
{
    shared_raise(earliest, ~time);
}

static inline uint64_t earliest_time(const shared_word *earliest)
{
    return ~atomic_load_explicit(earliest, memory_order_relaxed);
}

#endif
