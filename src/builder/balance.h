// Cuts runs into the rows of the move table, and chooses the table's field widths.
#ifndef BUILDER_BALANCE_H
#define BUILDER_BALANCE_H

#include "base/threads.h"
#include "lf/images.h"
#include "builder/overrides.h"

// No step of a finished table passes more rows than this.
enum { MOST_SKIPS = 64 };

// `list` holds the runs on entry and the rows on return. Needs n, r, sigma, strings, marker and
// direction; sets rows, offset_bits and row_bytes.
bool balance_rows(struct run_array *list, struct params *params, struct overrides overrides,
                  struct team *team);

// For an index without a move table: only makes each end marker a row of its own, which gives so
// many.
bool balance_split_markers(struct run_array *list, uint64_t rows, const struct params *params,
                           struct error *error);

#endif
