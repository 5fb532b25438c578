// The pool of chunks.
#include "base/sweep/buckets.h"

#include "base/memory.h"

enum { SMALL_SLABS = 3, SMALL_SLAB_CHUNKS = 16, LARGE_SLAB_CHUNKS = 512, CHUNKS_AHEAD = 4 };

// The small slabs suffice for a short text, which would spend a tenth of its time on clearing a
// huge page. The others grow from one of those. What is never used of a slab takes no memory.
static bool add_slab(struct chunk_pool *pool)
{
    unsigned count = pool->slab_count;
    uint64_t chunks = count < SMALL_SLABS
                          ? (uint64_t)SMALL_SLAB_CHUNKS << count
                          : ((uint64_t)LARGE_SLAB_CHUNKS << (count + 1 - SMALL_SLABS) / 2) - 1;
    struct aligned slab = memory_new_aligned(chunks, CHUNK_BYTES, CHUNK_BYTES, pool->error);
    if (slab.block == NULL)
        return false;
    pool->slabs[pool->slab_count++] = slab.block;
    pool->next = slab.items;
    pool->end = pool->next + chunks * CHUNK_BYTES;
    return true;
}

bool chunk_pool_open(struct chunk_pool *pool, struct error *error)
{
    *pool = (struct chunk_pool){.error = error};
    if (!add_slab(pool))
        return false;
    pool->last_resort = chunk_pool_take(pool, NULL);
    return true;
}

void chunk_pool_free(struct chunk_pool *pool)
{
    while (pool->slab_count > 0)
        memory_free(pool->slabs[--pool->slab_count]);
}

static uint8_t *take_unused(struct bucket *pointers)
{
    uint8_t *start = chunk_start(pointers->end);
    uint8_t *at = pointers->end - sizeof start;
    uint8_t *chunk;
    memcpy(&chunk, at, sizeof chunk);
    pointers->end = at == start ? chunk : at;
    if ((size_t)(at - start) > CHUNKS_AHEAD * sizeof start) {
        const uint8_t *soon;
        memcpy(&soon, at - CHUNKS_AHEAD * sizeof start, sizeof soon);
        for (size_t line = 0; line < CHUNK_LEAD; line += 64)
            __builtin_prefetch(soon + line, 1);
    }
    return at == start ? start : chunk;
}

uint8_t *chunk_pool_take(struct chunk_pool *pool, uint8_t *previous)
{
    bool reuses = pool->unused.pointers.end != NULL;
    if (!reuses && pool->next == pool->end && !pool->failed)
        pool->failed = !add_slab(pool);
    if (pool->failed)
        return pool->last_resort;
    uint8_t *chunk = reuses ? take_unused(&pool->unused.pointers) : pool->next;
    if (!reuses)
        pool->next += CHUNK_BYTES;
    memcpy(chunk, &previous, sizeof previous);
    return chunk;
}

void chunk_pool_reclaim(struct chunk_pool *pool, struct chunk_list *list)
{
    if (list->pointers.end == NULL)
        return;
    memcpy(list->oldest, &pool->unused.pointers.end, sizeof pool->unused.pointers.end);
    pool->unused.pointers = list->pointers;
    list->pointers.end = NULL;
}
