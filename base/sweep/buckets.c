// The pool of chunks.
#include "base/sweep/buckets.h"

enum { SMALL_SLABS = 3, SMALL_SLAB_CHUNKS = 16, LARGE_SLAB_CHUNKS = 512, CHUNKS_AHEAD = 4 };

// A pool shrinks once so many chunks are unused, and they are this share of all.
enum { FEWEST_RETURNED_CHUNKS = 1024, RETURNED_SHARE = 6 };

// The small slabs suffice for a short text, which would spend a tenth of its time on clearing a
// huge page. The others grow from one of those. What is never used of a slab takes no memory.
static size_t slab_chunks(unsigned slab)
{
    assert(slab < MOST_SLABS);
    return slab < SMALL_SLABS ? (size_t)SMALL_SLAB_CHUNKS << slab
                              : ((size_t)LARGE_SLAB_CHUNKS << (slab + 1 - SMALL_SLABS) / 2) - 1;
}

static bool add_slab(struct chunk_pool *pool)
{
    size_t chunks = slab_chunks(pool->slab_count);
    struct aligned slab = memory_new_aligned(chunks, CHUNK_BYTES, CHUNK_BYTES, pool->error);
    if (slab.block == NULL)
        return false;
    pool->slabs[pool->slab_count++] = slab;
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
    for (; pool->slab_count > 0; pool->slab_count--)
        memory_free(pool->slabs[pool->slab_count - 1].block);
}

static uint8_t *take_unused(struct chunk_list *list)
{
    struct bucket *pointers = &list->pointers;
    list->count--;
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
    uint8_t *chunk = reuses ? take_unused(&pool->unused) : pool->next;
    if (!reuses) {
        pool->next += CHUNK_BYTES;
        pool->chunks++;
    }
    memcpy(chunk, &previous, sizeof previous);
    return chunk;
}

void chunk_pool_reclaim(struct chunk_pool *pool, struct chunk_list *list)
{
    if (list->pointers.end == NULL)
        return;
    memcpy(list->oldest, &pool->unused.pointers.end, sizeof pool->unused.pointers.end);
    pool->unused.pointers = list->pointers;
    pool->unused.count += list->count;
    *list = (struct chunk_list){0};
}

// Whether the chunk has been used, but lies past the `next` of a pool that has been cut back.
static bool is_cut_off(const struct chunk_pool *pool, unsigned slab_count, const uint8_t *chunk)
{
    bool is = (uintptr_t)chunk - (uintptr_t)pool->next < (size_t)(pool->end - pool->next);
    for (unsigned slab = pool->slab_count; slab < slab_count; slab++)
        is |=
            (uintptr_t)chunk - (uintptr_t)pool->slabs[slab].items < slab_chunks(slab) * CHUNK_BYTES;
    return is;
}

// Moves `next` back over so many chunks.
static void cut_back(struct chunk_pool *pool, uint64_t chunks)
{
    pool->chunks -= chunks;
    for (uint64_t here;
         chunks >
         (here = (size_t)(pool->next - (uint8_t *)pool->slabs[pool->slab_count - 1].items) /
                 CHUNK_BYTES);
         chunks -= here) {
        unsigned last = --pool->slab_count - 1;
        pool->next = pool->end =
            (uint8_t *)pool->slabs[last].items + slab_chunks(last) * CHUNK_BYTES;
    }
    pool->next -= chunks * CHUNK_BYTES;
}

// As many chunks are cut off as are unused. So those of them that are in use are just as many as
// the unused ones that stay.
void chunk_pool_shrink(struct chunk_pool *pool, const struct bucket_row *rows, size_t row_count)
{
    if (pool->unused.count < max_u64(FEWEST_RETURNED_CHUNKS, pool->chunks / RETURNED_SHARE))
        return;
    unsigned slab_count = pool->slab_count;
    cut_back(pool, pool->unused.count);
    struct chunk_list kept = {0};
    while (pool->unused.count > 0) {
        uint8_t *chunk = take_unused(&pool->unused);
        if (!is_cut_off(pool, slab_count, chunk))
            chunk_list_add(&kept, chunk);
    }
    for (const struct bucket_row *row = rows; row < rows + row_count; row++) {
        for (struct bucket *bucket = row->buckets; bucket < row->buckets + row->count; bucket++) {
            // Each chunk starts with the end of the one before it.
            for (uint8_t **end = &bucket->end; kept.count > 0 && *end != NULL;
                 end = (uint8_t **)chunk_start(*end)) {
                uint8_t *chunk = chunk_start(*end);
                if (is_cut_off(pool, slab_count, chunk))
                    *end =
                        (uint8_t *)memcpy(take_unused(&kept), chunk, CHUNK_BYTES) + (*end - chunk);
            }
        }
    }
    assert(kept.count == 0);
    memory_give_back(pool->next, pool->end);
    for (uint64_t i = pool->slab_count; i < slab_count; i++)
        memory_free(pool->slabs[i].block);
}
