// A word before memory runs out.
#ifndef BUILDER_FOOTPRINT_H
#define BUILDER_FOOTPRINT_H

#include "builder/builder.h"

// Warns, once, if a build with so many pieces, and with or without the paper's sections, is likely
// to take more memory than the process may use. Before the pieces are known, give 0.
void footprint_check(struct builder *builder, uint64_t pieces, bool paper);

#endif
