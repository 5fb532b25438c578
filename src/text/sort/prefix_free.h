// From the PFP phrases of a text to its runs. spec/prefix-free-parsing.md has the method.
#ifndef TEXT_SORT_PREFIX_FREE_H
#define TEXT_SORT_PREFIX_FREE_H

#include "input/runs.h"
#include "text/pfp/pfp.h"

// Of sorting the phrases of `size` bytes.
struct cost {
    uint64_t time;   // in the bytes that the in-memory sort does meanwhile
    uint64_t memory; // at the peak, with the phrases' own
};
struct cost prefix_free_cost(const struct pfp *pfp, uint64_t size);

// Appends the runs, and uses up the finished PFP.
bool prefix_free_runs(struct pfp *pfp, uint64_t size, bool forward, const r2z_monitor *monitor,
                      struct runs *runs);

#endif
