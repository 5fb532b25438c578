// Buckets of equal-sized entries, in small chunks from one pool, so that filling and emptying any
// number of them reads and writes memory in sequence.
#ifndef BASE_SWEEP_BUCKETS_H
#define BASE_SWEEP_BUCKETS_H

#include "base/bits.h"
#include "base/memory.h"

// A chunk is aligned to its size. It starts with a pointer, and its entries end where it does.
enum { CHUNK_BYTES = 4096, MOST_SLABS = 64 };

// A chunk is requested from memory this many bytes ahead of its writer.
enum { CHUNK_LEAD = 256 };

// The end of its last entry, or null if it is empty.
struct bucket {
    uint8_t *end;
};

// Chunks that have been emptied. A few of them are a bucket of pointers to the others, which are
// then not touched, since another processor may hold them.
struct chunk_list {
    struct bucket pointers;
    uint8_t *oldest; // of that bucket's chunks
    uint64_t count;
};

// After a failed allocation `failed` is set, entries are lost, and every bucket reads as empty.
struct chunk_pool {
    struct chunk_list unused;
    uint8_t *next, *end;  // the chunks that have never been used
    uint8_t *last_resort; // takes the entries that are lost
    bool failed;
    struct error *error;
    unsigned slab_count;
    struct aligned slabs[MOST_SLABS];
    uint64_t chunks; // that have been used, and still take memory
};

// Free the pool even after a failure.
bool chunk_pool_open(struct chunk_pool *pool, struct error *error);
void chunk_pool_free(struct chunk_pool *pool);

// A chunk that follows the full one which ends at `previous`.
uint8_t *chunk_pool_take(struct chunk_pool *pool, uint8_t *previous);

// Empties a list of this pool's chunks, which another thread may have made.
void chunk_pool_reclaim(struct chunk_pool *pool, struct chunk_list *list);

// Some buckets that stand side by side.
struct bucket_row {
    struct bucket *buckets;
    size_t count;
};

// If many chunks are unused, this returns their memory to the system. It moves the entries of the
// pool's last chunks into them, so each chunk must be unused or in one of these buckets.
void chunk_pool_shrink(struct chunk_pool *pool, const struct bucket_row *rows, size_t row_count);

SPECIALIZED size_t chunk_first_entry(size_t size)
{
    return CHUNK_BYTES - (CHUNK_BYTES - sizeof(void *)) / size * size;
}

// Room for one more entry.
SPECIALIZED void *bucket_add(struct bucket *bucket, struct chunk_pool *pool, size_t size)
{
    uint8_t *at = bucket->end;
    if (UNLIKELY((uintptr_t)at % CHUNK_BYTES == 0))
        at = chunk_pool_take(pool, at) + chunk_first_entry(size);
    bucket->end = at + size;
    __builtin_prefetch(at + CHUNK_LEAD, 1);
    return at;
}

// Some of a bucket's entries, which stay valid until the chunk is given back.
struct chunk {
    uint8_t *first, *end;
    const uint8_t *next; // the first entry of the chunk that is taken next, or else `first`
};

// To be called for each entry as it is read. It requests the same place in the next chunk.
SPECIALIZED void chunk_read_ahead(struct chunk chunk, const void *entry)
{
    __builtin_prefetch(chunk.next + ((const uint8_t *)entry - chunk.first));
}

SPECIALIZED uint8_t *chunk_start(uint8_t *end)
{
    return end - 1 - (uintptr_t)(end - 1) % CHUNK_BYTES;
}

// Requests the last chunk from memory.
SPECIALIZED void bucket_request(struct bucket bucket)
{
    if (bucket.end != NULL)
        for (const uint8_t *line = chunk_start(bucket.end); line < bucket.end; line += 64)
            __builtin_prefetch(line);
}

// Takes the last chunk out of a bucket. False if there is none.
SPECIALIZED bool bucket_take(struct bucket *bucket, const struct chunk_pool *pool, size_t size,
                             struct chunk *chunk)
{
    if (bucket->end == NULL || pool->failed)
        return false;
    uint8_t *start = chunk_start(bucket->end);
    chunk->first = start + chunk_first_entry(size);
    chunk->end = bucket->end;
    memcpy(&bucket->end, start, sizeof bucket->end);
    chunk->next =
        bucket->end != NULL ? chunk_start(bucket->end) + chunk_first_entry(size) : chunk->first;
    return true;
}

SPECIALIZED void chunk_list_add(struct chunk_list *list, uint8_t *start)
{
    uint8_t *at = list->pointers.end;
    if (at == NULL)
        list->oldest = start;
    bool full = (uintptr_t)at % CHUNK_BYTES == 0;
    memcpy(full ? start : at, full ? &at : &start, sizeof start);
    list->pointers.end = (full ? start : at) + sizeof start;
    list->count++;
}

SPECIALIZED void chunk_give_back(struct chunk chunk, struct chunk_list *list, size_t size)
{
    chunk_list_add(list, chunk.first - chunk_first_entry(size));
}

#endif
