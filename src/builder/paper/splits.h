// Where the splits lie.
#ifndef BUILDER_PAPER_SPLITS_H
#define BUILDER_PAPER_SPLITS_H

#include "builder/paper/visits.h"

// Writes the time of each split.
bool splits_place(uint64_t *times, const struct visits *visits, const struct params *params,
                  struct team *team);

#endif
