// What a sweep of the chains leaves: the unions of sets that its turns call for, and where each
// k-mer first occurs. The sweep knows a set only by its number, so its log serves any genomes.
#ifndef SHARING_UNION_LOG_H
#define SHARING_UNION_LOG_H

#include "sharing/chains.h"

// It starts zeroed.
struct union_log {
    // Set `result` becomes the union of the other two. A `result` of NO_GENOMES asks instead for
    // the size of that union, for the next of the firsts.
    struct records unions;
    struct field result, one, other;
    uint64_t
        first_variable; // the numbers from here on stand for sets that change, and are used again
    uint64_t sets;      // no number reaches this

    // Each of these two lists runs from the last site down, with `width` sites below each `end`.
    // The firsts are first occurrences with one set. The copies, which are kept only for the
    // leading sites, have the k-mers that lie `distance` lower.
    struct records firsts, copies;
    struct field end, width, distance;
};

#endif
