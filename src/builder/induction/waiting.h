// The pieces whose rays wait for their LCP.
//
// A ray starts with 1 plus the least LCP since the previous piece with its symbol. That range is an
// interval of the grammar's heads and insides, which ends at the piece's own head. The first symbol
// of it that the search reaches settles the ray.
#ifndef BUILDER_INDUCTION_WAITING_H
#define BUILDER_INDUCTION_WAITING_H

#include "base/packed.h"
#include "builder/induction/grammar.h"

#define SETTLED WORD_MAX

struct ray {
    word from;  // the first symbol of its range, or SETTLED
    word value; // its first item in the edge list; once it has been started, its LCP
};

enum { FAN = 16, MOST_LEVELS = 12 };

// Above the rays stands a tree of minima of `from`. An entry may be too low, until a search that it
// has misled puts it right.
struct waiting {
    struct ray *rays;
    word count;
    unsigned levels;
    word *minima[MOST_LEVELS];
    word sizes[MOST_LEVELS];
};

// `symbols` holds each piece's. A ray without a range is SETTLED. Free it even after a failure.
#define waiting_open WORDED(waiting_open)
bool waiting_open(struct waiting *waiting, const word *first_items, const struct packed *symbols,
                  const struct params *params, struct error *error);

// Frees the tree, and leaves `rays` to the caller.
#define waiting_close WORDED(waiting_close)
void waiting_close(struct waiting *waiting);

// The first piece from `piece` on whose range starts at or before `symbol`, or else `count`.
#define waiting_next WORDED(waiting_next)
word waiting_next(struct waiting *waiting, word piece, word symbol);

#endif
