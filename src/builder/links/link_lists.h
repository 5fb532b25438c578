// The sections `first-symbols` and `links`.
#ifndef BUILDER_LINKS_LINK_LISTS_H
#define BUILDER_LINKS_LINK_LISTS_H

#include "builder/links/samples.h"
#include "index/sections.h"

// It starts zeroed, and is freed even after a failure.
struct link_lists {
    struct packed first_symbols;
    uint8_t *bytes;
    uint64_t bits; // of the lists
};

// Frees the samples' rows as soon as it can.
bool link_lists_make(struct link_lists *lists, struct samples *samples, const struct params *params,
                     bool prefer_move, struct team *team);
bool link_lists_emit(const struct link_lists *lists, const struct params *params,
                     const struct emitter *emitter);
void link_lists_free(struct link_lists *lists);

#endif
