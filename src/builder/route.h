// Chooses the tunnels, walks them, and induces LF on their gates.
#ifndef BUILDER_ROUTE_H
#define BUILDER_ROUTE_H

#include "builder/builder.h"

// The builder has its table. Sets its inductions, `reached`, `ends`, `links` and `over_budget`. It
// leaves no induction only where the links are over budget and the index has no other sections.
bool route_take(struct builder *builder);

#endif
