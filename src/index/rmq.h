// Range minimum queries in constant time: the minimum of each block of 16 values, and a sparse
// table over superblocks of 16 blocks. This is the paper's RMQ; its largest SA value is the least
// time.
#ifndef INDEX_RMQ_H
#define INDEX_RMQ_H

#include "base/packed.h"

// The entries that the minima of `count` values take.
uint64_t rmq_count(uint64_t count);

// Fills `rmq`, which is zeroed.
void rmq_build(const struct packed *values, struct packed *rmq);

// The least of values[from, to), where to <= count; UINT64_MAX if the range is empty.
uint64_t rmq_min(const struct packed *values, const struct packed *rmq, uint64_t from, uint64_t to);

#endif
