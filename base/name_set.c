// Linear probing, in 12 bytes a name, since a read set has a name for each of millions of strings.
#include "base/name_set.h"

#include <xxhash.h>

#include "base/bits.h"
#include "base/memory.h"

enum { OFFSET_BITS = 48 };

bool name_set_open(struct name_set *set, const char *block, uint64_t count, struct error *error)
{
    *set = (struct name_set){.block = block, .capacity = count + count / 2 + 1};
    return MEMORY_NEW(set->slots, set->capacity, error);
}

static const char *name_in(const struct name_set *set, uint64_t slot)
{
    return slot == 0 ? NULL : set->block + (slot & low_mask(OFFSET_BITS));
}

// The slot that holds the name, or the free one where it belongs. No tag is 0.
static uint64_t *probe(const struct name_set *set, const char *name, uint64_t *tag)
{
    uint64_t hash = XXH3_64bits(name, strlen(name));
    *tag = hash >> OFFSET_BITS | 1;
    for (uint64_t at = hash % set->capacity;; at = at + 1 < set->capacity ? at + 1 : 0) {
        uint64_t slot = set->slots[at];
        if (slot == 0 || (slot >> OFFSET_BITS == *tag && strcmp(name_in(set, slot), name) == 0))
            return &set->slots[at];
    }
}

const char *name_set_add(struct name_set *set, const char *name)
{
    uint64_t tag;
    uint64_t *slot = probe(set, name, &tag);
    if (*slot == 0)
        *slot = tag << OFFSET_BITS | (uint64_t)(name - set->block);
    return name_in(set, *slot);
}

const char *name_set_find(const struct name_set *set, const char *name)
{
    uint64_t tag;
    return name_in(set, *probe(set, name, &tag));
}
