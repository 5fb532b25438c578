// From the PFP phrases of a text to its runs. spec/prefix-free-parsing.md has the method.
#ifndef TEXT_SORT_PREFIX_FREE_H
#define TEXT_SORT_PREFIX_FREE_H

#include "input/runs.h"
#include "text/pfp/pfp.h"

// Whether the `size` bytes so far have far too few triggers or far too many, as a text of few
// distinct windows does.
bool prefix_free_has_few_windows(const struct pfp *pfp, uint64_t size);

// Whether a finished PFP's phrases, from `size` bytes, are so long that shorter ones would repay
// cutting again.
bool prefix_free_too_coarse(const struct pfp *pfp, uint64_t size);

// The bytes that sorting it takes, with its own.
uint64_t prefix_free_memory(const struct pfp *pfp, uint64_t size);

// Whether going on from a finished PFP's phrases beats sorting `size` bytes in memory.
bool prefix_free_pays(const struct pfp *pfp, uint64_t size);

// Appends the runs, and uses up the finished PFP.
bool prefix_free_runs(struct pfp *pfp, uint64_t size, bool forward, unsigned threads,
                      const r2z_monitor *monitor, struct runs *runs);

#endif
