// Prints how much each string, or each group of strings, adds to those before it.
#ifndef TOOLS_GROWTH_H
#define TOOLS_GROWTH_H

#include <r2z.h>

// The names of the groupings from R2Z_BY_NAME on, ending with null.
const char *growth_grouping_name(size_t i);

// The grouping with one of those names, or for null R2Z_BY_STRING.
r2z_grouping growth_grouping(const char *name);

// Returns the number of phrases, or exits.
uint64_t growth_report(const r2z_index *index, const r2z_growth_options *options,
                       const char *output);

#endif
