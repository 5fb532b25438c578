// Whether a BWT holds both strands: each string followed by its reverse complement.
#ifndef BUILDER_STRINGS_PAIRS_H
#define BUILDER_STRINGS_PAIRS_H

#include "builder/builder.h"

// Both take a builder that has proved its BWT. The first refuses one that is not such pairs.
bool pairs_check(struct builder *builder);

// The second sets `both_strands` if it is.
bool pairs_detect(struct builder *builder);

#endif
