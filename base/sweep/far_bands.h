// The bands of a sweep that end far below its top, and their sorting into blocks.
//
// The positions are cut into regions, and those into blocks. The bands wait by region, in levels of
// buckets, and one region at a time is gathered into a bucket for each block and side.
#ifndef BASE_SWEEP_FAR_BANDS_H
#define BASE_SWEEP_FAR_BANDS_H

#include "base/sweep/buckets.h"
#include "base/sweep/word.h"

enum { BLOCK_BITS = 13, BLOCK_POSITIONS = 1 << BLOCK_BITS };

// A region has at most 2^MOST_REGION_BITS positions. It is sooner swept if it has fewer, down to
// 2^QUICK_REGION_BITS, since its buckets then stay in the cache. But that takes more buckets in a
// level, and each has a chunk that is half empty. So a level has one for so many bands, within
// bounds.
enum {
    LEAST_REGION_BITS = BLOCK_BITS + 2,
    QUICK_REGION_BITS = BLOCK_BITS + 6,
    MOST_REGION_BITS = BLOCK_BITS + 10
};
enum { BANDS_PER_REGION = 1024, LEAST_LEVEL_BITS = 10, MOST_LEVEL_BITS = 13 };

// A band is a stored structure of words, and the functions take its stored `size`. Its first word
// is its `end`: its highest position plus one. That decides its block and its region.
struct far_bands {
    unsigned region_bits, level_bits;
    word region;           // that was gathered last; no band waits for a higher one
    word wanted;           // the next to be gathered
    struct bucket *blocks; // of `region`
    struct bucket *levels;
    size_t level_buckets;
    struct bucket sent[2];   // bands that are yet to be placed, in chunks of another pool
    struct chunk_list spent; // those chunks afterwards
    struct chunk_pool pool;
    struct error error;
};

SPECIALIZED word band_end(const void *band)
{
    return word_get(band, 0);
}

static inline size_t far_bands_blocks(const struct far_bands *far)
{
    return (size_t)1 << (far->region_bits - BLOCK_BITS);
}

// The first of the two buckets in which a region waits, while another one is the last gathered.
static inline size_t far_bands_bucket(const struct far_bands *far, word region, word gathered)
{
    size_t first = 0, digits = (size_t)1 << far->level_bits;
    for (; (region ^ gathered) >= digits; first += digits) {
        region >>= far->level_bits;
        gathered >>= far->level_bits;
    }
    return 2 * (first + (size_t)(region & (digits - 1)));
}

// For about so many bands, with ends up to n. It starts zeroed, and is freed even after a failure.
static inline bool far_bands_open(struct far_bands *far, word n, uint64_t bands,
                                  struct error *error)
{
    far->level_bits = (unsigned)min_u64(
        max_u64(bits_for(bands / BANDS_PER_REGION), LEAST_LEVEL_BITS), MOST_LEVEL_BITS);
    // One level holds the regions if it can.
    unsigned bits = (unsigned)max_u64(bits_for(n), LEAST_REGION_BITS + LEAST_LEVEL_BITS);
    far->region_bits = (unsigned)min_u64(
        max_u64(bits - far->level_bits, min_u64(bits - LEAST_LEVEL_BITS, QUICK_REGION_BITS)),
        MOST_REGION_BITS);
    far->region = far->wanted = n >> far->region_bits;
    far->error.subject = error->subject;
    far->blocks = memory_new(2 * far_bands_blocks(far), sizeof *far->blocks, error);
    far->level_buckets = far_bands_bucket(far, far->region, 0) + 2;
    bool ok = far->blocks != NULL && MEMORY_NEW(far->levels, far->level_buckets, error) &&
              chunk_pool_open(&far->pool, error);
    far->pool.error = &far->error;
    return ok;
}

static inline void far_bands_free(struct far_bands *far)
{
    memory_free(far->blocks, far->levels);
    chunk_pool_free(&far->pool);
}

// Where the caller is to put a band that ends in the last gathered region.
SPECIALIZED void *far_bands_add_gathered(struct far_bands *far, word end, unsigned side,
                                         size_t size)
{
    size_t block = (size_t)(end >> BLOCK_BITS) & (far_bands_blocks(far) - 1);
    return bucket_add(&far->blocks[2 * block + side], &far->pool, size);
}

// The same for one that may also end below it.
SPECIALIZED void *far_bands_add(struct far_bands *far, word end, unsigned side, size_t size)
{
    word region = end >> far->region_bits;
    if (region == far->region)
        return far_bands_add_gathered(far, end, side, size);
    return bucket_add(&far->levels[far_bands_bucket(far, region, far->region) + side], &far->pool,
                      size);
}

SPECIALIZED void far_bands_place(struct far_bands *far, struct bucket *from, unsigned side,
                                 struct chunk_list *emptied, size_t size)
{
    struct bucket bucket = *from;
    from->end = NULL;
    for (struct chunk chunk; bucket_take(&bucket, &far->pool, size, &chunk);) {
        for (const uint8_t *band = chunk.first; band < chunk.end; band += size) {
            chunk_read_ahead(chunk, band);
            memcpy(far_bands_add(far, band_end(band), side, size), band, size);
        }
        chunk_give_back(chunk, emptied, size);
    }
}

// Gathers the wanted region, and places what was sent. No band may wait for a region in between.
SPECIALIZED void far_bands_gather(struct far_bands *far, size_t size)
{
    if (far->wanted != far->region) {
        struct bucket *buckets = &far->levels[far_bands_bucket(far, far->wanted, far->region)];
        far->region = far->wanted;
        for (unsigned side = LEAVING; side <= ARRIVING; side++)
            far_bands_place(far, &buckets[side], side, &far->pool.unused, size);
    }
    for (unsigned side = LEAVING; side <= ARRIVING; side++)
        far_bands_place(far, &far->sent[side], side, &far->spent, size);
}

#endif
