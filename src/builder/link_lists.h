// The sections `first-symbols` and `links`.
#ifndef BUILDER_LINK_LISTS_H
#define BUILDER_LINK_LISTS_H

#include "builder/samples.h"
#include "index/sections.h"

// Uses up the samples' heads.
bool link_lists_emit(struct samples *samples, const struct params *params, bool prefer_move,
                     const struct emitter *emitter, struct crew *crew);

#endif
