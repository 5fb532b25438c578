// Chooses the tunnels, walks them, and induces LF on their gates.
#ifndef BUILDER_ROUTE_H
#define BUILDER_ROUTE_H

#include "builder/builder.h"

// The builder has its table. Sets its inductions, `reached` and `ends`.
bool route_take(struct builder *builder);

#endif
