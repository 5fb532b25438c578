// The LCP with which each ray starts, by Dijkstra's algorithm on the grammar.
#ifndef BUILDER_INDUCTION_LCPS_H
#define BUILDER_INDUCTION_LCPS_H

#include "builder/induction/waiting.h"

// `symbols` holds each piece's. It reports the rays that are settled, in units of 1/n. Returns the
// rays, whose values are their LCPs, for the caller to free.
#define lcps_find WORDED(lcps_find)
struct ray *lcps_find(const struct grammar *grammar, const struct packed *symbols,
                      const struct params *params, struct progress progress, struct error *error);

#endif
