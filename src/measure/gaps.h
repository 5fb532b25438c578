// Where a text has other symbols than the four bases, from its parse and in memory that follows z.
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

// With no entries, nothing is a gap. Otherwise the end markers are gaps too.
struct gaps {
    bool only_bases;   // a k-mer counts only if it has no gap
    bool are_possible; // that holds, and the index has other letters
    const char *bases;
    uint64_t marker;
    struct error *error;
    struct gap_entry *entries; // in order; the owner frees them
    uint64_t count, capacity;
};

// Settles which k-mers of an index count, and refuses letters that would make equal ones differ.
bool gaps_open(struct gaps *gaps, const r2z_index *index, bool acgt, struct error *error);

// The same for a count that must know both strands of DNA.
bool gaps_open_for_genomes(struct gaps *gaps, const r2z_index *index,
                           const r2z_convert_options *options, struct error *error);

// A phrase taker, for the pairs of the whole walk.
bool gaps_take_phrase(void *gaps, const r2z_phrase *phrase);

// Makes a conversion for that alone, if gaps are possible.
bool gaps_find(struct gaps *gaps, const r2z_index *index, uint32_t threads,
               const r2z_monitor *monitor);

// The first gap in the times [from, limit), or else the limit.
uint64_t gaps_first(const struct gaps *gaps, uint64_t from, uint64_t limit);

// The time after the last gap in [from, limit), or else `from`.
uint64_t gaps_after_last(const struct gaps *gaps, uint64_t from, uint64_t limit);

// An *island* is a longest stretch without a gap. This moves `*from` on to the next one in
// [*from, limit) that has k times or more, and returns its end. Without one, both are the limit.
uint64_t gaps_next_island(const struct gaps *gaps, uint64_t *from, uint64_t limit, uint64_t k);

#endif
