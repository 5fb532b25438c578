// The pieces whose rays wait for their LCP.
//
// A ray starts with 1 plus the least LCP since the previous piece with its symbol. That *range* is
// an interval of the pieces' heads and insides, which ends at the piece's own head. The first node
// of it that the search reaches starts the ray.
#ifndef BUILDER_INDUCTION_WAITING_H
#define BUILDER_INDUCTION_WAITING_H

#include "builder/induction/induction.h"

// So the heads and insides, the *leaves*, are numbered in the order of L.
static inline word head_node(word piece)
{
    return 2 * piece;
}

static inline word inside_node(word piece)
{
    return 2 * piece + 1;
}

// The range of a ray that does not wait. It starts after every node.
#define NO_RANGE WORD_MAX

enum { FAN_BITS = 4, FAN = 1 << FAN_BITS, MOST_LEVELS = 12 };

// It starts zeroed.
struct waiting {
    word pieces, rays; // of which so many wait
    // Level 0 has the first node of each piece's range, and each further level the minima of the
    // one below. A minimum may be too low, until a search that it has misled puts it right.
    uint8_t *from[MOST_LEVELS]; // stored words
    unsigned levels;
    uint64_t *spent; // a bit for each leaf that lies in no range, and for some after the last
};

// Free it even after a failure.
#define waiting_open WORDED(waiting_open)
bool waiting_open(struct waiting *waiting, const struct pieces *pieces,
                  const struct lf_table *table, uint64_t sigma, struct error *error);

#define waiting_free WORDED(waiting_free)
void waiting_free(struct waiting *waiting);

// The first piece from `piece` on whose range starts at or before `node`, or else `pieces`.
#define waiting_next WORDED(waiting_next)
word waiting_next(struct waiting *waiting, word piece, word node);

SPECIALIZED bool node_is_in(const uint64_t *bits, word node)
{
    return bits[node / 64] >> node % 64 & 1;
}

#endif
