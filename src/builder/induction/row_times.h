// When the walk is in each piece, from the rules and without a walk.
//
// These count along S. Under FL the count starts at the last end marker, which comes just before
// time 0, so there it is the time plus one.
#ifndef BUILDER_INDUCTION_ROW_TIMES_H
#define BUILDER_INDUCTION_ROW_TIMES_H

#include "builder/induction/rules.h"

// The least count in each piece. The caller frees the result.
#define row_times_earliest WORDED(row_times_earliest)
word *row_times_earliest(const struct rules *rules, bool forward, struct progress progress,
                         struct error *error);

// The outermost positions of a band that have been walked.
struct walked {
    word length, width;
    struct outermost {
        word rank; // 0 if there is none; else WORD_MAX minus the first offset, or the last plus one
        word count;
    } sides[2];
};

// What has been walked of each piece before the count `until`, and, unless that is n, the piece and
// the offset that are walked then. The caller frees the result.
#define row_times_walked WORDED(row_times_walked)
struct walked *row_times_walked(const struct rules *rules, bool forward, word until,
                                struct place *place, struct progress progress, struct error *error);

#endif
