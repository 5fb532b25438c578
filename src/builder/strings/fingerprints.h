// Karp-Rabin fingerprints of the strings of a BWT, on both strands, without a walk through them.
#ifndef BUILDER_STRINGS_FINGERPRINTS_H
#define BUILDER_STRINGS_FINGERPRINTS_H

#include "builder/induction/induction.h"

// Finds the first even string that its reverse complement does not follow, or else the number of
// strings. The induction is of a BWT, and still has its turns. Each of the `values` but the end
// marker's has a complement.
//
// A pair that it names is surely false. It misses a false pair of length m with a probability below
// m / 2^60, whatever the input.
bool fingerprints_find_unpaired(uint64_t *string, const struct induction *induction,
                                const struct lf_table *table, const struct params *params,
                                const uint64_t *values, struct team *team);

#endif
