// Emits the sections that relate the table's order of the rows to the order of their images.
#ifndef BUILDER_PAPER_ORDERS_H
#define BUILDER_PAPER_ORDERS_H

#include "builder/paper/visits.h"
#include "index/sections.h"

// Under LF: the earliest times, their range minima, and the three predecessor sets.
bool orders_emit_backward(const struct lf_table *table, const struct visits *visits,
                          const struct params *params, const struct emitter *emitter,
                          struct error *error);

// Under FL: the rows in L order, and the inverse of that.
bool orders_emit_forward(const struct packed *l_order, const struct params *params,
                         const struct emitter *emitter, struct error *error);

#endif
