// The builder's forecasts of its memory, for the gauge.
#ifndef BUILDER_FOOTPRINT_H
#define BUILDER_FOOTPRINT_H

#include "builder/builder.h"

// Once the runs are known, for an index with or without the paper's sections.
void footprint_check_rows(const struct builder *builder, bool paper);

// Again once the table is built and the pieces are known.
void footprint_check_pieces(const struct builder *builder, uint64_t pieces);

#endif
