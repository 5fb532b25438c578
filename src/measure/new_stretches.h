// Finds what is new in each string: what the matches of some least length leave uncovered.
//
// A stretch of K symbols also occurs earlier exactly if it lies in a match. So the old symbols are
// those of the matches that have K symbols or more. In DNA only the K-mers without a gap count. A
// base is then new if it lies in an island of K bases, and in no K bases that a match has of that.
#ifndef MEASURE_NEW_STRETCHES_H
#define MEASURE_NEW_STRETCHES_H

#include "convert/part.h"
#include "index/strings.h"

// Takes the symbols [from, to) of a string, in the order of S. False stops the work, and the error
// has then been set.
struct stretch_taker {
    bool (*take)(void *context, const struct string *string, uint64_t from, uint64_t to);
    void *context;
};

// Converts a part whose engine is induction. Its phrases go to its taker, if it has one,
// after the last stretch. It heeds `threads`, `acgt` and `one_strand`.
bool new_stretches_find(struct part part, uint64_t k, const r2z_convert_options *options,
                        struct stretch_taker taker, const r2z_monitor *monitor,
                        struct error *error);

#endif
