// From the rays to the section that holds the links.
#ifndef BUILDER_INDUCTION_LINK_LISTS_H
#define BUILDER_INDUCTION_LINK_LISTS_H

#include "builder/induction/waiting.h"

// The links that leave fill the array from its start, and those that arrive from its end.
struct link_lists {
    struct joined_link *links;
    size_t capacity;
    size_t count[2];
};

// Does all that needs no LCP, and so can run while those are found. It uses the grammar's `tails`
// up. `symbols` holds each piece's. The caller frees `links` even after a failure.
#define link_lists_join WORDED(link_lists_join)
bool link_lists_join(struct link_lists *lists, struct grammar *grammar,
                     const struct packed *symbols, const struct params *params,
                     struct error *error);

// The rays have their LCPs. The caller frees the result, in which `prefer_move` is not yet set.
#define link_lists_encode WORDED(link_lists_encode)
uint8_t *link_lists_encode(const struct link_lists *lists, const struct ray *rays,
                           const struct params *params, size_t *size, struct error *error);

#endif
