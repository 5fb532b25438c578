// Makes a selection: an index of some strings of another, in any order, without a build.
#ifndef INDEX_SELECTION_H
#define INDEX_SELECTION_H

#include "index/index.h"

// The index is a collection whose strings have been checked, and the `count` numbers differ. The
// result is null on failure. It is closed before the whole index is.
r2z_index *selection_open(const r2z_index *index, const uint64_t *numbers, uint64_t count,
                          struct error *error);

#endif
