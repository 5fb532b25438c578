// The two queues of a sweep, which removes the positions of a permutation from the top down.
//
// A band is some neighbouring positions that the permutation moves by one distance. It waits at the
// higher of its two ends, on the side of the bands that leave from there or of those that arrive.
// The next band on each side ends exactly at the top, so nothing is ever searched for. The top's
// block is addressed directly, and the other blocks of its region and of the next have a bucket
// each. Lower ends are sent to the far bands, where an assistant gathers the next region meanwhile.
#ifndef BASE_SWEEP_BAND_QUEUE_H
#define BASE_SWEEP_BAND_QUEUE_H

#include "base/sweep/assistant.h"
#include "base/sweep/far_bands.h"

// After a region whose gathered bands took fewer bytes, the next is not worth handing over.
enum { BYTES_WORTH_SHARING = 8192 };

// It holds two regions and the block below them.
enum { RING_BLOCKS = 4 << (MOST_REGION_BITS - BLOCK_BITS) };

// Bands that overlap are lost, but cause no harm. The padding keeps apart what the two threads
// write. NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding)
struct band_queue {
    word top;  // any end in the block that is addressed directly
    word sent; // the highest end that is sent away, if any is; its block's buckets take them all
    uint8_t *block;
    struct bucket *buckets;  // a ring of blocks
    struct bucket *gathered; // for the blocks of the top's region, in chunks of the far pool
    struct chunk_list spent; // those chunks afterwards
    struct chunk_pool pool;
    unsigned region_bits;
    size_t gathered_bytes; // that have been taken in this region
    void *memory;

    // Calls far_bands_gather, on either thread, and may then add to that region.
    void (*gather)(void *context);
    void *context;
    uint64_t bands; // about so many, or 0
    bool shrinks; // it returns memory as the bands get fewer, for a sweep that needs more and more
    bool always_shares; // for tests: even regions that are not worth it go to the assistant
    _Alignas(LINE_PAIR) struct assistant assistant;
    _Alignas(LINE_PAIR) struct far_bands far;
};

// For ends up to n. The queue is zeroed but for the fields from `gather` to `always_shares`, and is
// freed even after a failure. Bands may be added to `far` until the queue is started.
static inline bool band_queue_open(struct band_queue *queue, word n, size_t size,
                                   bool second_thread, struct error *error)
{
    if (!far_bands_open(&queue->far, n, queue->bands, error))
        return false;
    struct aligned block =
        memory_new_aligned(2 * min_u64((uint64_t)n + 1, BLOCK_POSITIONS), size, 64, error);
    queue->top = n;
    queue->block = block.items;
    queue->memory = block.block;
    queue->region_bits = queue->far.region_bits;
    queue->buckets = memory_new(2 * min_u64(n / BLOCK_POSITIONS + 1, RING_BLOCKS),
                                sizeof *queue->buckets, error);
    queue->gathered = memory_new(2 * far_bands_blocks(&queue->far), sizeof *queue->gathered, error);
    if (second_thread)
        assistant_start(&queue->assistant);
    return queue->block != NULL && queue->buckets != NULL && queue->gathered != NULL &&
           chunk_pool_open(&queue->pool, error);
}

static inline void band_queue_free(struct band_queue *queue)
{
    assistant_stop(&queue->assistant);
    far_bands_free(&queue->far);
    memory_free(queue->memory, queue->buckets, queue->gathered);
    chunk_pool_free(&queue->pool);
}

// The band with an end in the top's block, if there is one; else what it holds has another end.
SPECIALIZED void *band_queue_at(const struct band_queue *queue, word end, unsigned side,
                                size_t size)
{
    return queue->block + (end % BLOCK_POSITIONS * 2 + side) * size;
}

SPECIALIZED bool band_queue_leaves_block(const struct band_queue *queue, word top)
{
    return (top ^ queue->top) >= BLOCK_POSITIONS;
}

SPECIALIZED struct bucket *band_ring_buckets(struct bucket *ring, word end)
{
    return &ring[(size_t)(end / BLOCK_POSITIONS % RING_BLOCKS) * 2];
}

// What it takes to add bands below the top's block, for a loop to keep in registers. It is valid
// until the top leaves that block.
struct band_outlet {
    struct bucket *ring;
    word sent;
    struct chunk_pool *pool;
};

SPECIALIZED struct band_outlet band_queue_outlet(struct band_queue *queue)
{
    return (struct band_outlet){queue->buckets, queue->sent, &queue->pool};
}

// These two return where the caller is to put the band.
SPECIALIZED void *band_outlet_add(struct band_outlet outlet, word end, unsigned side, size_t size)
{
    return bucket_add(band_ring_buckets(outlet.ring, max_word(end, outlet.sent)) + side,
                      outlet.pool, size);
}

SPECIALIZED void *band_queue_add(struct band_queue *queue, word end, unsigned side, size_t size)
{
    if (!band_queue_leaves_block(queue, end))
        return band_queue_at(queue, end, side, size);
    return band_outlet_add(band_queue_outlet(queue), end, side, size);
}

// Hands over what is to be sent, and each pool's spent chunks. No gathering is under way.
static inline void band_queue_ask(struct band_queue *queue, word region)
{
    struct far_bands *far = &queue->far;
    far->wanted = region;
    if (queue->sent > 0) {
        memcpy(far->sent, band_ring_buckets(queue->buckets, queue->sent), sizeof far->sent);
        memset(band_ring_buckets(queue->buckets, queue->sent), 0, sizeof far->sent);
    }
    chunk_pool_reclaim(&far->pool, &queue->spent);
    chunk_pool_reclaim(&queue->pool, &far->spent);
}

static inline bool band_queue_await(struct band_queue *queue)
{
    assistant_wait(&queue->assistant);
    error_adopt(queue->pool.error, &queue->far.error);
    return queue->far.error.status == R2Z_OK && !queue->pool.failed;
}

// No gathering is under way.
static inline void band_queue_shrink(struct band_queue *queue)
{
    struct far_bands *far = &queue->far;
    size_t buckets = 2 * far_bands_blocks(far);
    const struct bucket_row rows[] = {
        {queue->gathered, buckets}, {far->blocks, buckets}, {far->levels, far->level_buckets}};
    chunk_pool_shrink(&far->pool, rows, sizeof rows / sizeof *rows);
}

// Takes the bands that were gathered for the top's region, and has the next one gathered.
static inline bool band_queue_enter_region(struct band_queue *queue)
{
    word region = queue->top >> queue->region_bits;
    if (!band_queue_await(queue))
        return false;
    if (region != queue->far.region) {
        band_queue_ask(queue, region);
        queue->gather(queue->context);
        if (!band_queue_await(queue))
            return false;
    }
    struct bucket *emptied = queue->gathered;
    queue->gathered = queue->far.blocks;
    queue->far.blocks = emptied;
    if (region > 0)
        band_queue_ask(queue, region - 1);
    queue->sent = region > 1 ? ((region - 1) << queue->region_bits) - 1 : 0;
    if (region == 0)
        return true;
    if (queue->shrinks)
        band_queue_shrink(queue);
    if (queue->gathered_bytes >= BYTES_WORTH_SHARING || queue->always_shares)
        assistant_give(&queue->assistant, queue->gather, queue->context);
    else
        queue->gather(queue->context);
    queue->gathered_bytes = 0;
    return true;
}

// Returns the bytes that it has moved.
SPECIALIZED size_t band_queue_fill(struct band_queue *queue, struct bucket *bucket, unsigned side,
                                   struct chunk_list *emptied, size_t size)
{
    size_t bytes = 0;
    uint8_t *block = band_queue_at(queue, 0, side, size);
    for (struct chunk chunk; bucket_take(bucket, &queue->pool, size, &chunk);) {
        for (const uint8_t *band = chunk.first; band < chunk.end; band += size) {
            chunk_read_ahead(chunk, band);
            memcpy(block + 2 * size * (band_end(band) % BLOCK_POSITIONS), band, size);
        }
        bytes += (size_t)(chunk.end - chunk.first);
        chunk_give_back(chunk, emptied, size);
    }
    return bytes;
}

SPECIALIZED void band_queue_enter_block(struct band_queue *queue, size_t size)
{
    size_t block = (size_t)(queue->top % ((word)1 << queue->region_bits) / BLOCK_POSITIONS);
    struct bucket *own = band_ring_buckets(queue->buckets, queue->top);
    struct bucket *gathered = &queue->gathered[2 * block];
    for (unsigned side = LEAVING; side <= ARRIVING; side++) {
        band_queue_fill(queue, &own[side], side, &queue->pool.unused, size);
        queue->gathered_bytes += band_queue_fill(queue, &gathered[side], side, &queue->spent, size);
    }
    for (ptrdiff_t next = -2; block > 0 && next < 0; next++) {
        bucket_request(own[next]);
        bucket_request(gathered[next]);
    }
}

// Fills the first block.
SPECIALIZED bool band_queue_start(struct band_queue *queue, size_t size)
{
    queue->gather(queue->context);
    if (!band_queue_enter_region(queue))
        return false;
    band_queue_enter_block(queue, size);
    return true;
}

// Moves on to the lower block of a new top. No band may end between the two.
SPECIALIZED bool band_queue_descend(struct band_queue *queue, word top, size_t size)
{
    bool leaves_region = (top ^ queue->top) >> queue->region_bits != 0;
    queue->top = top;
    if (queue->pool.failed || (leaves_region && !band_queue_enter_region(queue)))
        return false;
    band_queue_enter_block(queue, size);
    return true;
}

#endif
