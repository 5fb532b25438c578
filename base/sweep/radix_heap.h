// A priority queue whose least key never falls: the nearest keys have a bucket each, and further
// ones wait in levels of coarser buckets.
#ifndef BASE_SWEEP_RADIX_HEAP_H
#define BASE_SWEEP_RADIX_HEAP_H

#include "base/sweep/buckets.h"
#include "base/sweep/word.h"

enum {
    HEAP_LEVEL_BITS = 8,
    HEAP_LEVEL_BUCKETS = 1 << HEAP_LEVEL_BITS,
    HEAP_BUCKETS = sizeof(word) * HEAP_LEVEL_BUCKETS
};

// The buckets hold these as stored words, of KEYED_BYTES together.
struct keyed {
    word key, value;
};

enum { KEYED_BYTES = STORED(struct keyed), KEYED_PER_CHUNK = CHUNK_BYTES / KEYED_BYTES };

SPECIALIZED struct keyed keyed_at(const uint8_t *entry)
{
    return (struct keyed){word_get(entry, 0), word_get(entry, 1)};
}

// It starts zeroed but for its pool, which the caller opens and frees.
struct radix_heap {
    word least;
    uint64_t filled[HEAP_BUCKETS / 64];
    struct bucket buckets[HEAP_BUCKETS];
    struct chunk_pool pool;
};

// The key is at least `least`.
static inline void radix_heap_add(struct radix_heap *heap, word key, word value)
{
    unsigned level = (bits_for((key ^ heap->least) | 1) - 1) / HEAP_LEVEL_BITS;
    size_t i = (size_t)level * HEAP_LEVEL_BUCKETS +
               (size_t)(key >> level * HEAP_LEVEL_BITS) % HEAP_LEVEL_BUCKETS;
    heap->filled[i / 64] |= UINT64_C(1) << i % 64;
    words_store(bucket_add(&heap->buckets[i], &heap->pool, KEYED_BYTES),
                &(struct keyed){key, value}, KEYED_BYTES);
}

// Takes out all the entries with the least key, and sets `least`. False if there are none, or if
// the pool has failed.
static inline bool radix_heap_take(struct radix_heap *heap, struct bucket *taken)
{
    for (size_t at = 0; at < HEAP_BUCKETS / 64 && !heap->pool.failed;) {
        if (heap->filled[at] == 0) {
            at++;
            continue;
        }
        size_t i = 64 * at + (size_t)__builtin_ctzll(heap->filled[at]);
        unsigned shift = (unsigned)(i / HEAP_LEVEL_BUCKETS * HEAP_LEVEL_BITS);
        heap->filled[at] &= heap->filled[at] - 1;
        heap->least = (word)((heap->least & ~low_mask(shift + HEAP_LEVEL_BITS)) |
                             (uint64_t)(i % HEAP_LEVEL_BUCKETS) << shift);
        *taken = heap->buckets[i];
        heap->buckets[i].end = NULL;
        if (shift == 0)
            return true;
        for (struct chunk chunk; bucket_take(taken, &heap->pool, KEYED_BYTES, &chunk);) {
            for (const uint8_t *entry = chunk.first; entry < chunk.end; entry += KEYED_BYTES) {
                chunk_read_ahead(chunk, entry);
                radix_heap_add(heap, keyed_at(entry).key, keyed_at(entry).value);
            }
            chunk_give_back(chunk, &heap->pool.unused, KEYED_BYTES);
        }
        at = 0;
    }
    return false;
}

#endif
