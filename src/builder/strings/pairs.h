// Checks that a BWT holds both strands.
#ifndef BUILDER_STRINGS_PAIRS_H
#define BUILDER_STRINGS_PAIRS_H

#include "builder/builder.h"

// Refuses a proved BWT unless each even string is followed by its reverse complement.
bool pairs_check(struct builder *builder);

// For a collection's BWT that is built as one strand: warns if it holds both.
bool pairs_suspect(struct builder *builder);

#endif
