// The increasing array: the builder and the queries.
#include "index/predecessor.h"

enum { BLOCK = 64, HEADER_BYTES = 16, SAMPLE = 64, CROWDED = 2 * SAMPLE, PREFIX_BYTES = 24 };

// Sets what follows from the count and the universe: two to four buckets for each block.
static void outline(struct predecessor *set, uint64_t count, uint64_t universe)
{
    *set = (struct predecessor){
        .count = count, .universe = universe, .blocks = divide_up(count, BLOCK)};
    set->shift = set->trie.height = bits_for((universe - 1) / (4 * set->blocks));
    set->directory.count = ((universe - 1) >> set->shift) + 2;
    set->directory.width = bits_for(set->blocks);
}

// Points the parts into `bytes`, if it is not null, and returns their whole size.
static uint64_t lay_out(struct predecessor *set, uint8_t *bytes)
{
    uint64_t directory = PREFIX_BYTES + (set->blocks + 1) * HEADER_BYTES;
    uint64_t slots = directory + packed_bytes(set->directory.count, set->directory.width);
    uint64_t distances = slots + set->trie.slot_count * TRIE_SLOT_BYTES;
    if (bytes != NULL) {
        set->headers = bytes + PREFIX_BYTES;
        set->directory.bytes = bytes + directory;
        set->trie.slots = bytes + slots;
        set->distances = bytes + distances;
    }
    return distances + packed_bytes(set->words, 64);
}

// A block of 64 distances of w bits fills w words.
static unsigned block_width(const uint64_t *keys, uint64_t count, uint64_t block)
{
    return bits_for(keys[min_u64(count, (block + 1) * BLOCK) - 1] - keys[block * BLOCK]);
}

static bool build_trie(struct predecessor *set, const uint64_t *keys, struct error *error)
{
    struct trie_sample *samples = memory_new(set->blocks / SAMPLE + 1, sizeof *samples, error);
    if (samples == NULL)
        return false;
    uint64_t count = 0;
    for (uint64_t first = 0, end = 0; first < set->blocks; first = end) {
        while (end < set->blocks &&
               keys[end * BLOCK] >> set->shift == keys[first * BLOCK] >> set->shift)
            end++;
        for (uint64_t i = divide_up(first, SAMPLE); end - first > CROWDED && i * SAMPLE < end; i++)
            samples[count++] = (struct trie_sample){keys[i * SAMPLE * BLOCK], i};
    }
    bool ok = trie_build(&set->trie, samples, count, error);
    memory_free(samples);
    return ok;
}

static void fill(struct predecessor *set, const uint64_t *keys)
{
    uint64_t word = 0;
    for (uint64_t block = 0; block < set->blocks; block++) {
        const uint64_t *own = keys + block * BLOCK;
        unsigned width = block_width(keys, set->count, block);
        store_le(set->headers + block * HEADER_BYTES, 8, own[0]);
        store_le(set->headers + block * HEADER_BYTES + 8, 8, word);
        for (uint64_t i = 1; i < min_u64(BLOCK, set->count - block * BLOCK); i++)
            bits_put(set->distances, word * 64 + i * width, own[i] - own[0]);
        word += width;
    }
    store_le(set->headers + set->blocks * HEADER_BYTES + 8, 8, word);
    for (uint64_t bucket = 0, block = 0; bucket < set->directory.count; bucket++) {
        while (block < set->blocks && keys[block * BLOCK] >> set->shift < bucket)
            block++;
        packed_put(&set->directory, bucket, block);
    }
}

uint8_t *predecessor_build(const uint64_t *keys, uint64_t count, uint64_t universe, size_t *size,
                           struct error *error)
{
    struct predecessor set;
    outline(&set, count, universe);
    for (uint64_t block = 0; block < set.blocks; block++)
        set.words += block_width(keys, count, block);
    if (!build_trie(&set, keys, error))
        return NULL;
    uint8_t *slots = set.trie.slots;
    uint8_t *bytes = memory_new(lay_out(&set, NULL), 1, error);
    if (bytes != NULL) {
        *size = (size_t)lay_out(&set, bytes);
        store_le(bytes, 8, set.words);
        store_le(bytes + 8, 8, set.trie.slot_count);
        store_le(bytes + 16, 8, set.trie.seed);
        memcpy(set.trie.slots, slots, (size_t)set.trie.slot_count * TRIE_SLOT_BYTES);
        fill(&set, keys);
    }
    memory_free(slots);
    return bytes;
}

bool predecessor_view(struct predecessor *set, const uint8_t *bytes, uint64_t size, uint64_t count,
                      uint64_t universe)
{
    if (size < PREFIX_BYTES)
        return false;
    outline(set, count, universe);
    set->words = load_le(bytes, 8);
    set->trie.slot_count = load_le(bytes + 8, 8);
    set->trie.seed = load_le(bytes + 16, 8);
    if (set->words > size / 8 || set->trie.slot_count > size / TRIE_SLOT_BYTES ||
        lay_out(set, NULL) != size)
        return false;
    lay_out(set, (uint8_t *)bytes);
    return true;
}

struct block {
    uint64_t first;
    const uint8_t *distances;
    unsigned width;
};

static inline struct block block_at(const struct predecessor *set, uint64_t number)
{
    const uint8_t *header = set->headers + number * HEADER_BYTES;
    uint64_t end = min_u64(load_le(header + HEADER_BYTES + 8, 8), set->words);
    uint64_t start = min_u64(load_le(header + 8, 8), end);
    return (struct block){load_le(header, 8), set->distances + 8 * start,
                          (unsigned)min_u64(end - start, 63)};
}

uint64_t predecessor_get(const struct predecessor *set, uint64_t i)
{
    struct block block = block_at(set, i / BLOCK);
    return block.first + bits_get(block.distances, i % BLOCK * block.width, block.width);
}

// The number of blocks whose first key is <= key.
static inline uint64_t blocks_up_to(const struct predecessor *set, uint64_t key)
{
    uint64_t high = min_u64(packed_get(&set->directory, (key >> set->shift) + 1), set->blocks);
    uint64_t low = min_u64(packed_get(&set->directory, key >> set->shift), high);
    if (UNLIKELY(high - low > CROWDED) && set->trie.slot_count > 0) {
        uint64_t limit = min_u64(trie_rank(&set->trie, key), set->blocks) * SAMPLE;
        high = max_u64(min_u64(high, limit), low);
        low = max_u64(low, high - min_u64(high, SAMPLE));
    }
    while (low < high) {
        uint64_t middle = (low + high) / 2;
        bool reached = load_le(set->headers + middle * HEADER_BYTES, 8) <= key;
        low = reached ? middle + 1 : low;
        high = reached ? high : middle;
    }
    return low;
}

uint64_t predecessor_below(const struct predecessor *set, uint64_t bound)
{
    if (bound == 0)
        return 0;
    uint64_t key = min_u64(bound, set->universe) - 1;
    uint64_t blocks = blocks_up_to(set, key);
    if (blocks == 0)
        return 0;
    struct block block = block_at(set, blocks - 1);
    uint64_t before = (blocks - 1) * BLOCK;
    uint64_t last = 0;
    __builtin_prefetch(block.distances);
    __builtin_prefetch(block.distances + (size_t)8 * block.width);
    for (uint64_t stride = BLOCK / 2; stride > 0; stride /= 2) {
        uint64_t distance = bits_get(block.distances, (last + stride) * block.width, block.width);
        bool reached = (distance <= key - block.first) & (before + last + stride < set->count);
        last += reached ? stride : 0;
    }
    return before + last + 1;
}
