// A set of the names in a block of texts that each end with a zero byte.
#ifndef BASE_NAME_SET_H
#define BASE_NAME_SET_H

#include <stdint.h>

#include "base/error.h"

struct name_set {
    const char *block;
    uint64_t *slots; // 0 if free, else a name's offset in the block and a part of its hash
    uint64_t capacity;
};

// Makes room for `count` names. Free `slots` even after a failure.
bool name_set_open(struct name_set *set, const char *block, uint64_t count, struct error *error);

// Adds a name that lies in the block, unless an equal one is there. Returns the one in the set.
const char *name_set_add(struct name_set *set, const char *name);

// The equal name in the set, or null.
const char *name_set_find(const struct name_set *set, const char *name);

#endif
