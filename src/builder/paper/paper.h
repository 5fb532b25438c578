// The paper's sections.
#ifndef BUILDER_PAPER_PAPER_H
#define BUILDER_PAPER_PAPER_H

#include "builder/induction/induction.h"
#include "index/sections.h"

// From the one walk through the tunnels that finds each row's first visit and the checkpoints.
struct visits {
    struct records rows; // in L order
    struct field earliest;
    struct places checkpoints; // with rows in L order
    uint64_t first_row;        // the one at time 0
};

struct paper {
    // The caller fills these, and zeroes the rest.
    const struct params *params;
    const struct lf_table *table;
    struct induction *induction;
    uint64_t segment; // see `struct overrides`
    const struct emitter *emitter;
    struct team *team;

    struct packed l_order; // under FL
    struct visits visits;
};

// Emits the move table, and frees the rows.
bool paper_begin(struct paper *paper, struct run_array *rows, const struct string_end *ends);

// The rest, once the induction has its times. `split_times` is null to have them chosen.
bool paper_finish(struct paper *paper, const uint64_t *split_times);

void paper_free(struct paper *paper);

// The rest serves those calls.

// Fills `visits`.
bool visits_find(struct paper *paper);

// Writes the time of each split.
bool splits_place(uint64_t *times, const struct visits *visits, const struct params *params,
                  struct team *team);

// Under LF: the earliest times, their range minima, and the three predecessor sets.
bool orders_emit_backward(const struct lf_table *table, const struct visits *visits,
                          const struct params *params, const struct emitter *emitter,
                          struct error *error);

// Under FL: the rows in L order, and the inverse of that.
bool orders_emit_forward(const struct packed *l_order, const struct params *params,
                         const struct emitter *emitter, struct error *error);

// The outermost positions of each row that the walk has passed: the open and close arrays.
//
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
