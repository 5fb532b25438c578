// The x-fast trie: the builder and the query.
#include "index/predecessor.h"

#include <xxhash.h>

enum { MOST_EVICTIONS = 256 };

// The prefix, then a one, then zeros: never 0, which marks a free slot.
static uint64_t node_name(uint64_t key, unsigned dropped)
{
    return (key >> dropped << 1 | 1) << dropped;
}

// A node lives in the even slot of choice 0 or in the odd slot of choice 1.
static uint8_t *slot_of(const struct trie *trie, uint64_t name, unsigned choice)
{
    uint8_t bytes[8];
    store_le(bytes, 8, name);
    uint64_t hash = XXH3_64bits_withSeed(bytes, sizeof bytes, 2 * trie->seed + choice);
    return trie->slots + ((hash << 1 | choice) & (trie->slot_count - 1)) * TRIE_SLOT_BYTES;
}

static bool insert(struct trie *trie, uint64_t name, uint64_t rank)
{
    for (unsigned evictions = 0; name != 0 && evictions < MOST_EVICTIONS; evictions++) {
        uint8_t *slot = slot_of(trie, name, evictions % 2);
        uint64_t old_name = load_le(slot, 8);
        uint64_t old_rank = load_le(slot + 8, 8);
        store_le(slot, 8, name);
        store_le(slot + 8, 8, rank);
        name = old_name;
        rank = old_rank;
    }
    return name == 0;
}

// Counts the nodes and, if the trie has slots, inserts them. A search ends on a node whose child
// towards the key is missing, so the key lies after all of its samples or before all of them.
static bool visit_nodes(struct trie *trie, const struct trie_sample *samples, uint64_t count,
                        uint64_t *nodes)
{
    *nodes = 0;
    for (unsigned dropped = 0; dropped <= trie->height; dropped++) {
        for (uint64_t first = 0, end = 0; first < count; first = end, ++*nodes) {
            uint64_t name = node_name(samples[first].key, dropped);
            while (end < count && node_name(samples[end].key, dropped) == name)
                end++;
            bool only_right = dropped > 0 && (samples[first].key >> (dropped - 1) & 1);
            uint64_t rank = only_right ? samples[first].number : samples[end - 1].number + 1;
            if (trie->slots != NULL && !insert(trie, name, rank))
                return false;
        }
    }
    return true;
}

bool trie_build(struct trie *trie, const struct trie_sample *samples, uint64_t count,
                struct error *error)
{
    uint64_t nodes;
    visit_nodes(trie, samples, count, &nodes);
    trie->slot_count = nodes == 0 ? 0 : UINT64_C(1) << bits_for(nodes * 5 / 2);
    trie->slots = memory_new(trie->slot_count, TRIE_SLOT_BYTES, error);
    if (trie->slots == NULL)
        return false;
    for (trie->seed = 0; !visit_nodes(trie, samples, count, &nodes); trie->seed++)
        memset(trie->slots, 0, (size_t)trie->slot_count * TRIE_SLOT_BYTES);
    return true;
}

static const uint8_t *find(const struct trie *trie, uint64_t name)
{
    for (unsigned choice = 0; choice < 2; choice++) {
        const uint8_t *slot = slot_of(trie, name, choice);
        if (load_le(slot, 8) == name)
            return slot;
    }
    return NULL;
}

uint64_t trie_rank(const struct trie *trie, uint64_t key)
{
    uint64_t rank = 0;
    for (unsigned low = 0, high = trie->height + 1; low < high;) {
        unsigned dropped = (low + high) / 2;
        const uint8_t *slot = find(trie, node_name(key, dropped));
        if (slot == NULL) {
            low = dropped + 1;
        } else {
            rank = load_le(slot + 8, 8);
            high = dropped;
        }
    }
    return rank;
}
