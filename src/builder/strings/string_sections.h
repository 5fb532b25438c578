// The sections that describe the strings: where they end, their names and their files.
#ifndef BUILDER_STRINGS_STRING_SECTIONS_H
#define BUILDER_STRINGS_STRING_SECTIONS_H

#include "builder/builder.h"

// Refuses a list whose names do not fit the strings of a proved BWT, and warns of doubtful
// names and letters.
bool string_sections_check_list(const struct builder *builder, struct labels *labels);

bool string_sections_emit_ends(const struct builder *builder, const struct emitter *emitter);

// Leaves out what is not known.
bool string_sections_emit_labels(const struct labels *labels, const struct emitter *emitter);

#endif
