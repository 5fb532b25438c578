// The passes of the induction, which induction.h outlines, and what they hand to each other.
#ifndef BUILDER_INDUCTION_PASSES_H
#define BUILDER_INDUCTION_PASSES_H

#include "builder/induction/grammar.h"
#include "builder/induction/turns.h"

struct worded_induction {
    struct induction induction;
    struct turns turns;
    struct grammar grammar; // it stays empty unless LCPs are wanted
};

// Fills the turns and the grammar, whose `waiting` is open if LCPs are wanted.
#define lf_sweep WORDED(lf_sweep)
bool lf_sweep(struct induction *induction, struct exchange *exchange, uint64_t budget,
              struct team *team);

#define times_find WORDED(times_find)
bool times_find(struct induction *induction, bool keeps_turns, struct team *team);

// After the times.
#define long_lcps_find WORDED(long_lcps_find)
bool long_lcps_find(struct worded_induction *self, struct team *team);

#define stops_find WORDED(stops_find)
bool stops_find(const struct induction *induction, uint64_t interval, uint64_t segment,
                struct stops *stops, struct team *team);

#define walked_find WORDED(walked_find)
bool walked_find(const struct induction *induction, uint64_t until, struct walked *walked,
                 struct team *team);

// A member of a stored structure, for those who read it as a record.
#define STORED_FIELD(type, member)                                                                 \
    ((struct field){offsetof(type, member) / sizeof(word) * WORD_BYTES, WORD_BYTES, WORD_MAX})

#endif
