// Where a text has other letters than A, C, G and T, from its parse and in memory that follows z.
//
// A literal may start a gap, and a copy has the gaps of its source. The plain rule lists them all.
// But a tandem repeat of AN has a gap in each period, so a copy of many gaps is one entry instead,
// which refers to its source.
#ifndef MEASURE_GAPS_H
#define MEASURE_GAPS_H

#include "index/index.h"

// From `start`, which is in a gap, to `end`, the gaps are those of the `period` times from `source`
// on, again and again, beginning at `phase`. With a period of 1 it is all one gap.
struct gap_entry {
    uint64_t start, end;
    uint64_t source, period, phase;
};

// It starts zeroed but for `marker` and `error`, and the owner frees the entries.
struct gaps {
    uint64_t marker;
    struct error *error;
    struct gap_entry *entries; // in order
    uint64_t count, capacity;
};

// Whether the index has any such letter. A base may be in either case.
bool gaps_are_possible(const r2z_index *index);

// A phrase taker, for the pairs of the whole walk.
bool gaps_take_phrase(void *gaps, const r2z_phrase *phrase, bool reverse);

// Moves `*from` on to the next time below `limit` that is in no gap, and returns where the next gap
// starts. Both stop at the limit.
uint64_t gaps_next_bases(const struct gaps *gaps, uint64_t *from, uint64_t limit);

#endif
