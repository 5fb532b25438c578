// Finds further places at which a walk can start, where the strings' ends are too few.
#ifndef COMBINE_FOOTHOLDS_H
#define COMBINE_FOOTHOLDS_H

#include "combine/host_table.h"

// A suffix of the walked part whose gap in the host is known.
struct foothold {
    struct place place, gap; // both settled
    uint64_t search;
};

// It starts zeroed. Free both arrays even after a failure.
struct footholds {
    struct foothold *items; // those whose walks meet the same rows stand together
    struct place *places;   // theirs, in order; they are distinct
    uint64_t count;
    uint64_t abreast; // about so many stand together
};

// It sets the spare byte of each row of `walked` that has one. None is a string's end.
bool footholds_find(struct footholds *footholds, const struct lf_table *walked, uint64_t strings,
                    const struct host_table *host, struct team *team);

bool footholds_have(const struct footholds *footholds, struct place place);

#endif
