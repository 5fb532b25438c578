// The matcher for an index under FL. At a phrase's start the walk's two neighbours (PSV and NSV)
// are the only candidate sources. Each steps beside the walk for as long as its symbol agrees.
#ifndef CONVERT_MOVE_FORWARD_H
#define CONVERT_MOVE_FORWARD_H

#include "convert/move/neighbours.h"

struct forward {
    struct source_candidate candidates[2];
    uint64_t distance; // of one that matches the phrase so far
};

// The room that a visit needs on one flank for the matcher to have nothing to do.
static inline uint64_t forward_room(const struct forward *match, enum flank flank)
{
    const struct source_candidate *candidate = &match->candidates[flank];
    return candidate->state == CANDIDATE_AIMED ? MORE_THAN_ANY_ROOM : candidate->span;
}

void forward_begin(struct forward *match, struct neighbours *neighbours, uint64_t time);

bool forward_extend(struct forward *match, const r2z_index *index, const struct visit *visit);

#endif
