// The builder's second walk, over one span of time after another. It finds each row's earliest
// time, the checkpoints, and the open/close arrays as they stand at the end of the span. All the
// updates commute, so the pieces of a span are walked at once and in any order.
#ifndef BUILDER_WALKS_VISITS_H
#define BUILDER_WALKS_VISITS_H

#include "builder/timeline.h"
#include "builder/walks/time_samples.h"

// Null on failure.
struct timeline *visits_open(const struct move_table *table, const struct params *params,
                             const struct time_samples *samples, struct team *team);

#endif
