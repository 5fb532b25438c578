// The paper's shrinking: symbols become their ranks, and W keeps their values.
#ifndef LF_ALPHABET_H
#define LF_ALPHABET_H

#include "base/threads.h"
#include "index/params.h"
#include "input/runs.h"

// Replaces each key of the runs by its rank. Sets sigma, marker and value_bits.
// Returns the value of each rank, which the caller frees.
uint64_t *alphabet_shrink(struct runs *runs, struct params *params, struct team *team);

#endif
