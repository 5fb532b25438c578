// Takes a timeline from start to end, chooses the splits on the way, and emits each split's
// open/close arrays and times, the splits and the checkpoints.
#ifndef BUILDER_SPLITS_H
#define BUILDER_SPLITS_H

#include "builder/timeline.h"
#include "index/sections.h"

// `given`, if not null, holds the splits' times, which must not fall and must be below n.
bool splits_emit(struct timeline *timeline, const struct params *params, const uint64_t *given,
                 const struct emitter *emitter, struct error *error);

#endif
