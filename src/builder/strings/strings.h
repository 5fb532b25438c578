// The sections that describe the strings: where they end, their names and their files.
#ifndef BUILDER_STRINGS_STRINGS_H
#define BUILDER_STRINGS_STRINGS_H

#include "builder/builder.h"

// Refuses a list whose names do not fit the strings of a proved BWT, and warns of doubtful
// names and letters.
bool string_sections_check_list(const struct builder *builder, struct labels *labels);

bool string_sections_emit_ends(const struct builder *builder, const struct emitter *emitter);

// Leaves out what is not known.
bool string_sections_emit_labels(const struct labels *labels, const struct emitter *emitter);

// Whether a BWT holds both strands: each string followed by its reverse complement.

// Both take a builder that has proved its BWT. The first refuses one that is not such pairs.
bool pairs_check(struct builder *builder);

// The second sets `both_strands` if it is.
bool pairs_detect(struct builder *builder);

#endif
