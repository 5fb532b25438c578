// The induction of LF on the gates. It finds in time that follows the pieces, not their positions,
// when the walk passes through each tunnel and what the long LCPs are. spec/induction.md has the
// terms and the proofs. The files of this folder are compiled for each size of word.
//
// The passes, and what they leave:
//
//  open       If LCPs are wanted, finds the ranges of the rays that wait (waiting.c). No other pass
//             reads the table.
//  sweep      Sweeps the exchange from the top down (lf_sweep.c). It leaves the log of its turns,
//             and a tower for each string, whose lengths prove the BWT. If LCPs are wanted it also
//             leaves the rules and the edges of the grammar, the latter without their times.
//  times      Undoes the turns (times.c). It leaves three times for each piece, and gives the edges
//             theirs.
//  lcps       Sorts the edges into the order of LF. Dijkstra's algorithm then turns the grammar
//             into an LCP for each piece (long_lcps.c), and the grammar is freed.
//  stops      Undoes the turns, and takes the checkpoints down to the tunnels (stops.c).
//  walked     Undoes the turns for one split, and leaves the outermost walked positions of each
//             piece (walked.c).
//
// A *pass* is one trip of the walk through a tower or a tunnel. Its time is the least of its
// positions' times, which is that of its first step, or in a forward index of its last.
#ifndef BUILDER_INDUCTION_INDUCTION_H
#define BUILDER_INDUCTION_INDUCTION_H

#include "base/sweep/word.h"
#include "builder/tunnels/tunnels.h"
#include "lf/images.h"

struct induction {
    const struct induction_calls *calls;
    struct pieces pieces; // the caller's, which it takes over
    uint64_t turns;       // if these pass the budget, it is good for nothing but to be closed
    uint64_t reached;     // positions on the strings' walks; n exactly for a BWT
    struct string_end *ends;
    struct fingerprint *prints; // of each string, if the exchange had those of the tunnels

    // For each piece: the times of the passes of its first and its last position, and the least.
    struct records times;
    struct field first, last, earliest;

    // For each piece that starts with a long seam, that seam's LCP.
    struct records lcps;
    struct field lcp;
    uint64_t longest_lcp;
};

// A checkpoint lies so many steps down a piece's tunnel, from the position with that offset.
struct stops {
    struct records records;
    struct field piece, step, offset, checkpoint;
};

// The passes that are over before a time, and the one that is under way then.
struct walked {
    struct records records;  // for each piece
    struct field first, end; // their least offset, and their greatest plus one; 0 without any
    struct field first_time, last_time;
    bool under_way; // unless the time is n
    uint64_t piece, offset, time;
};

// Each is false or null on failure. The caller frees the arrays that it gives, even then.
struct induction_calls {
    // Takes over the pieces.
    struct induction *(*open)(struct pieces *pieces, const struct lf_table *table,
                              const struct params *params, bool lcps, struct error *error);

    // Frees the exchange as it reads it. It stops soon after so many turns, which is no failure.
    bool (*sweep)(struct induction *induction, struct exchange *exchange, uint64_t budget,
                  struct team *team);

    // These need a BWT. `lcps` follows `times`, and may run beside the other two; only it does
    // without the turns.
    bool (*times)(struct induction *induction, bool keeps_turns, struct team *team);
    bool (*lcps)(struct induction *induction, struct team *team);
    bool (*stops)(const struct induction *induction, uint64_t interval, uint64_t segment,
                  struct stops *stops, struct team *team);
    bool (*walked)(const struct induction *induction, uint64_t until, struct walked *walked,
                   struct team *team);

    void (*free_turns)(struct induction *induction);
    void (*close)(struct induction *induction);
};

extern const struct induction_calls EVERY_WORDED(induction_calls);

// Accepts null, and leaves it.
static inline void induction_close(struct induction **induction)
{
    if (*induction != NULL)
        (*induction)->calls->close(*induction);
    *induction = NULL;
}

// A bound on the nodes of the grammar, and so on the turns. A sweep notices its budget's end within
// a block.
static inline uint64_t induction_nodes(const struct pieces *pieces, uint64_t budget)
{
    return 2 * pieces->records.count + min_u64(budget, pieces->positions) + (1 << 16);
}

// The largest number that the words must hold: a time and two intervals more, a turn in the log, or
// a node.
static inline uint64_t induction_largest(const struct pieces *pieces, const struct params *params,
                                         uint64_t budget)
{
    return max_u64(max_u64(params->n + 2 * params->interval, 8 * pieces->records.count) + (1 << 16),
                   induction_nodes(pieces, budget));
}

#endif
