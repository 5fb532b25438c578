// The links and the literals of a selection: the whole index's, moved with their strings.
//
// The strings that are left out come last. The sweep takes them too, since the links of the others
// lead through them, but no match of the selection has its source there.
#ifndef CONVERT_INDUCTION_REORDER_H
#define CONVERT_INDUCTION_REORDER_H

#include "base/sweep/far_bands.h"
#include "index/string_map.h"

// Free the map even after a failure.
#define reorder_open WORDED(reorder_open)
bool reorder_open(struct string_map *map, const r2z_index *selection, struct error *error);

// The links no longer come by falling end, so all of them are added at once.
#define reorder_links WORDED(reorder_links)
bool reorder_links(const struct string_map *map, const r2z_index *index, struct far_bands *far,
                   struct progress progress, struct error *error);

#endif
