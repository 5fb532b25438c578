// A static increasing array with access in O(1) and predecessor search in O(log log n).
//
// Keys stand in blocks of 64, as distances from the block's first key. A directory on the high
// bits finds the blocks of a bucket. In a crowded bucket an x-fast trie of every 64th block comes
// first, as in a y-fast trie, so that no binary search spans more than 128 blocks.
#ifndef INDEX_PREDECESSOR_H
#define INDEX_PREDECESSOR_H

#include <stdint.h>

#include "base/packed.h"

// An x-fast trie: every prefix of some sampled keys in a cuckoo hash table, so that a binary
// search on the prefix length ranks any number among them in O(log log n) probes.

enum { TRIE_SLOT_BYTES = 16 };

struct trie {
    uint8_t *slots;
    uint64_t slot_count; // 0, or a power of two
    uint64_t seed;
    unsigned height; // the prefixes drop at most this many low bits
};

struct trie_sample {
    uint64_t key; // below 2^63
    uint64_t number;
};

// The samples increase. The caller sets `height`, and frees `slots`.
bool trie_build(struct trie *trie, const struct trie_sample *samples, uint64_t count,
                struct error *error);

// One more than the number of the last sample <= key, or the number of the first one > key,
// among those that agree with key above the trie's height. At least one must.
uint64_t trie_rank(const struct trie *trie, uint64_t key);

struct predecessor {
    uint64_t count, universe;
    uint64_t blocks;
    unsigned shift;          // a key's bucket is key >> shift
    uint8_t *headers;        // for each block and one more: its first key and its first word
    struct packed directory; // for each bucket and one more: the blocks that start before it
    struct trie trie;
    uint8_t *distances;
    uint64_t words; // that the distances fill
};

// Encodes count >= 1 increasing keys below universe <= 2^63. The caller frees the result.
uint8_t *predecessor_build(const uint64_t *keys, uint64_t count, uint64_t universe, size_t *size,
                           struct error *error);

// False if the size is wrong. No contents can then take the queries outside the bytes.
bool predecessor_view(struct predecessor *set, const uint8_t *bytes, uint64_t size, uint64_t count,
                      uint64_t universe);

// Key i, for i < count.
uint64_t predecessor_get(const struct predecessor *set, uint64_t i);

// The number of keys below `bound`.
uint64_t predecessor_below(const struct predecessor *set, uint64_t bound);

// The index of the last key <= key, where key 0 is in the set. This is the paper's pred, from 0.
static inline uint64_t predecessor_find(const struct predecessor *set, uint64_t key)
{
    return max_u64(predecessor_below(set, key + 1), 1) - 1;
}

#endif
