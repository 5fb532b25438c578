// The paper's sections.
#ifndef BUILDER_PAPER_PAPER_H
#define BUILDER_PAPER_PAPER_H

#include "builder/builder.h"
#include "builder/paper/visits.h"

struct paper {
    // The caller fills these, and zeroes the rest.
    struct builder *builder;
    struct induction *induction;
    const struct emitter *emitter;

    const struct params *params;
    struct error *error;
    struct packed l_order; // under FL
    struct visits visits;
};

// Emits the move table, and frees the builder's rows.
bool paper_begin(struct paper *paper);

// The rest, once the induction has its times. `split_times` is null to have them chosen.
bool paper_finish(struct paper *paper, const uint64_t *split_times);

void paper_free(struct paper *paper);

#endif
