// Caches wide extensions of backward search that succeeded. Phrases start alike far more often than
// not, and such an extension costs several waits for memory. A hit also proves that the longer
// phrase has occurred before.
#ifndef CONVERT_MOVE_EXTENSION_CACHE_H
#define CONVERT_MOVE_EXTENSION_CACHE_H

#include "base/memory.h"
#include "index/params.h"

// Larger tables hit more often, but then wait for memory themselves.
enum { EXTENSION_CACHE_BITS = 14 };

// An interval, as the packed places that its ends were mapped from. They always differ.
struct interval_key {
    uint64_t ends[2];
};

// Stands for the interval of all positions, which was mapped from nothing.
#define WHOLE_INTERVAL_KEY ((struct interval_key){{UINT64_MAX, 0}})

struct cached_extension {
    struct interval_key from, to;
};

struct extension_cache {
    struct cached_extension *entries;
    uint64_t mask;
    void *memory;
};

static inline bool extension_cache_open(struct extension_cache *cache, const struct params *params,
                                        struct error *error)
{
    cache->mask = low_mask((unsigned)min_u64(params_row_bits(params), EXTENSION_CACHE_BITS));
    struct aligned room =
        memory_new_aligned(cache->mask + 1, sizeof *cache->entries, sizeof *cache->entries, error);
    cache->entries = room.items;
    cache->memory = room.block;
    return room.block != NULL;
}

// Each symbol of one interval has a slot of its own, so no entry stores its symbol. Null for a
// symbol that is too large for that.
static inline struct cached_extension *
extension_cache_slot(const struct extension_cache *cache, struct interval_key from, uint64_t symbol)
{
    uint64_t hash = (from.ends[0] * UINT64_C(0xff51afd7ed558ccd) + from.ends[1]) * MIXER;
    return symbol > cache->mask ? NULL : &cache->entries[((hash >> 40) + symbol) & cache->mask];
}

static inline bool extension_cache_holds(const struct cached_extension *slot,
                                         struct interval_key from)
{
    return slot != NULL && slot->from.ends[0] == from.ends[0] && slot->from.ends[1] == from.ends[1];
}

#endif
