// The report of r2z-convert on the phrases that each string, file or sample adds.
#ifndef TOOLS_GROWTH_H
#define TOOLS_GROWTH_H

#include "tools/groups.h"

// The names of those that can be asked for, ending with null.
const char *growth_grouping_name(size_t i);

// Converts the index, which is of a collection and has this path, and writes the report. Returns z.
uint64_t growth_report(const r2z_index *index, const char *path, const r2z_convert_options *options,
                       enum grouping grouping, const char *output);

#endif
