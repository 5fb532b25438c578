// Emits the sections that relate the table's order of the rows to the order of their images.
#ifndef BUILDER_ORDERS_H
#define BUILDER_ORDERS_H

#include "builder/timeline.h"
#include "index/sections.h"

// Under LF, from a finished timeline: the earliest times and their range minima.
bool orders_emit_earliest(const struct move_table *table, const struct params *params,
                          const struct timeline *timeline, const struct emitter *emitter,
                          struct error *error);

// Under LF: the three predecessor sets.
bool orders_emit_sets(const struct move_table *table, const struct params *params,
                      const struct emitter *emitter, struct error *error);

// Under FL: the rows in L order and its inverse. It leaves the first in `order`, for the caller to
// free even after a failure.
bool orders_emit_forward(const uint64_t *l_order, const struct params *params, struct packed *order,
                         const struct emitter *emitter, struct error *error);

#endif
