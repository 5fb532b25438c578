// Walks through tunnels, in lanes.
#ifndef BUILDER_TUNNELS_TUNNEL_LANES_H
#define BUILDER_TUNNELS_TUNNEL_LANES_H

#include "builder/tunnels/gates.h"
#include "lf/lanes.h"

enum { PIECES_PER_CLAIM = 64 };

// It follows the piece's first position.
SPECIALIZED struct lane lane_enter(const struct lf_table *table, const struct pieces *pieces,
                                   uint64_t piece)
{
    struct place place = piece_place(pieces, piece);
    lf_request(table, place.row);
    return (struct lane){place, piece_length(pieces, piece)};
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

// Runs `work` on the threads, with a walk for each piece. Its context starts with `walk`.
static inline bool walk_pieces(struct walk *walk, const struct lf_table *table,
                               const struct pieces *pieces, const char *name, struct team *team,
                               team_work *work)
{
    *walk = (struct walk){table, .pieces = pieces, .count = pieces->records.count,
                          .per_claim = PIECES_PER_CLAIM};
    team_begin(team, name, walk->count);
    return walk_run(walk, pieces_are_narrow(pieces) ? table->n : table->rows, team, work);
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
