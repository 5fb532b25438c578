// The outermost positions of each row that the walk has passed: the paper's open and close arrays.
#ifndef BUILDER_PAPER_OUTERMOST_H
#define BUILDER_PAPER_OUTERMOST_H

#include "builder/induction/induction.h"

// Open and close only ever rise, and each value belongs to one position. So each is kept as the
// greatest of some words, which hold the value above one digit of that position's time stamp.
struct outermost {
    shared_word *words; // for each row in L order: the digits of its open, and those of its close
    unsigned digits, digit_bits;
    bool forward;
    uint64_t until; // the positions with earlier times have been passed
};

// Free `words` even after a failure.
bool outermost_open(struct outermost *outermost, const struct params *params, struct error *error);

// Goes on to a time that is no earlier. Unless that is n, it also gives the place at that time. The
// `last` call frees the induction's turns.
bool outermost_advance(struct outermost *outermost, uint64_t until, bool last, struct place *place,
                       struct induction *induction, const struct lf_table *table,
                       struct team *team);

// Writes the values and the time stamps into zeroed sections. Under FL `l_order` gives each row's
// number in the move table.
void outermost_write(const struct outermost *outermost, const struct packed *l_order,
                     struct packed values, struct packed stamps);

#endif
