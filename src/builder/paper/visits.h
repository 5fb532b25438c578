// The walk through the tunnels that the paper's sections need once: for each row's first visit, and
// for the checkpoints.
#ifndef BUILDER_PAPER_VISITS_H
#define BUILDER_PAPER_VISITS_H

#include "builder/induction/induction.h"
#include "builder/overrides.h"

struct visits {
    struct records rows; // in L order
    struct field earliest;
    struct places checkpoints; // with rows in L order
    uint64_t first_row;        // the one at time 0
};

// The induction has its times. Free the result even after a failure.
bool visits_find(struct visits *visits, const struct induction *induction,
                 const struct lf_table *table, const struct params *params,
                 struct overrides overrides, struct team *team);
void visits_free(struct visits *visits);

#endif
