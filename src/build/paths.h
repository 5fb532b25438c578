// A build's inputs: the names of files, and open indexes.
#ifndef BUILD_PATHS_H
#define BUILD_PATHS_H

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"
#include "r2z.h"

// It starts zeroed, owns its names, and is freed even after a failure.
struct paths {
    struct path {
        char *name; // null for an open index
        const r2z_index *index;
    } * items;
    uint64_t count, capacity;
};

bool paths_add(struct paths *paths, const char *path, struct error *error);

bool paths_add_index(struct paths *paths, const r2z_index *index, struct error *error);

// Fails unless all can be read and none is given twice, so that a mistake in the last name does not
// cost the reading of the others. Adds their sizes to `bytes`, or makes that 0 if one has no size.
bool paths_check(const struct paths *paths, uint64_t *bytes, struct error *error);

void paths_free(struct paths *paths);

#endif
