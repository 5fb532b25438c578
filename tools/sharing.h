// The reports of r2z-convert on the k-mers that the genomes share.
#ifndef TOOLS_SHARING_H
#define TOOLS_SHARING_H

#include "r2z.h"

// `by` is null or one of growth_grouping_name's, and `along` null or a genome. It exits on failure.
void sharing_report(const r2z_index *index, uint64_t k, r2z_convert_options convert, const char *by,
                    const char *along, const char *output);

#endif
