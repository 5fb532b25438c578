// Walks by LF. Each thread keeps many going at once, in *lanes*, and gives each one step
// in turn. A lane's next row is requested a whole round before it is read.
//
// A walk has this form, with a structure of its own around `struct lane`:
//
//     do {
//         while (count < WALK_LANES && dispatch_next(&dispatch, &number))
//             lanes[count++] = ...;
//         for (size_t i = count; i-- > 0;) {
//             visit(lane_step(&table, &lanes[i]));
//             if (the lane is done)
//                 lanes[i] = lanes[--count];
//         }
//     } while (dispatch_go_on(&dispatch, count));
#ifndef LF_LANES_H
#define LF_LANES_H

#include "lf/lf_table.h"

enum { WALK_LANES = 48, ROUNDS_PER_REPORT = 1 << 11 };

struct lane {
    struct place next; // not yet settled
    uint64_t left;     // the steps to the walk's end, once its length is known
};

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

// What the threads share of so many walks.
struct walk {
    const struct lf_table *table;
    const struct pieces *pieces; // where they start, if that is at pieces
    uint64_t count, per_claim;
    struct team *team;
    shared_word claimed;
    unsigned lent; // the team's, when the threads were started
};

// Hands the walks' numbers to one thread, in rising order.
struct dispatch {
    struct walk *walk;
    const struct member *member;
    bool counts_steps; // as its progress, and not the walks that it has begun
    struct claim claim;
    bool exhausted;
    uint64_t rounds, done;
};

SPECIALIZED bool dispatch_next(struct dispatch *dispatch, uint64_t *number)
{
    const struct walk *walk = dispatch->walk;
    // If the team has got threads back, walk_run starts again with those too.
    dispatch->exhausted |=
        dispatch->claim.next == dispatch->claim.end && walk->team->lent < walk->lent;
    if (dispatch->exhausted)
        return false;
    *number = claim_next(&dispatch->claim, &dispatch->walk->claimed, walk->per_claim);
    dispatch->exhausted = *number >= walk->count;
    dispatch->done += !dispatch->exhausted && !dispatch->counts_steps;
    return !dispatch->exhausted;
}

// Ends a round that leaves so many lanes busy.
SPECIALIZED bool dispatch_go_on(struct dispatch *dispatch, size_t busy)
{
    dispatch->done += dispatch->counts_steps ? busy : 0;
    if (UNLIKELY(++dispatch->rounds % ROUNDS_PER_REPORT == 0)) {
        if (!member_advance(dispatch->member, dispatch->done))
            return false;
        dispatch->done = 0;
    }
    return busy > 0 || !dispatch->exhausted;
}

// Runs `work`, whose context starts with the walk, on the threads that so many steps are worth.
static inline bool walk_run(struct walk *walk, uint64_t steps, struct team *team, team_work *work)
{
    walk->team = team;
    bool ok = team_advance(team, 0);
    while (ok && walk->claimed < walk->count) {
        walk->lent = team->lent;
        ok = team_run(team, team_members(team, steps), work, walk);
    }
    return ok;
}

#endif
