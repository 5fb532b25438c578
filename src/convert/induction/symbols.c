// Follows positions down to the literals that they are copies of.

#include <stdlib.h>

#include "base/keys.h"
#include "base/sweep/radix_heap.h"
#include "convert/induction/passes.h"

enum { JUMPS_PER_REPORT = 1 << 16 };

uint64_t symbols_at_literal(const struct packed *firsts, const struct params *params, word position)
{
    for (uint64_t low = 0, high = params->sigma; low < high;) {
        uint64_t middle = (low + high) / 2;
        uint64_t time = packed_get(firsts, 2 * middle);
        if (time == position)
            return packed_get(firsts, 2 * middle + 1);
        if (time < position)
            low = middle + 1;
        else
            high = middle;
    }
    return params->marker;
}

// A position that has met another, and will have the same symbol. Both are given by their numbers.
struct follower {
    word own, leader;
};

// The heap's keys count from the end of S, and its values are the positions' numbers.
struct symbol_search {
    struct radix_heap heap;
    void *symbols, *followers; // stored
    word follower_count;
    const struct packed *firsts;
};

// Returns the one of the bucket's positions that goes on for them all.
static word merge_bucket(struct symbol_search *search, struct bucket bucket)
{
    struct chunk_pool *pool = &search->heap.pool;
    word leader = keyed_at(bucket.end - KEYED_BYTES).value;
    for (struct chunk chunk; bucket_take(&bucket, pool, KEYED_BYTES, &chunk);) {
        for (const uint8_t *entry = chunk.first; entry < chunk.end; entry += KEYED_BYTES) {
            struct follower follower = {keyed_at(entry).value, leader};
            if (follower.own != leader)
                STORED_PUT(search->followers, search->follower_count++, follower);
        }
        chunk_give_back(chunk, &pool->unused, KEYED_BYTES);
    }
    return leader;
}

static bool follow(struct symbol_search *search, const struct part *part,
                   const struct matches *matches, struct error *error)
{
    word n = (word)part->index->whole->params.n;
    const uint8_t *next = matches->items + MATCH_BYTES;
    const uint8_t *last = matches->last;
    uint64_t jumps = 0;
    for (struct bucket bucket; radix_heap_take(&search->heap, &bucket);) {
        word position = n - search->heap.least;
        word leader = merge_bucket(search, bucket);
        while (next <= last && match_load(next).begin > position)
            next += MATCH_BYTES;
        struct match match = next <= last ? match_load(next) : (struct match){0};
        if (match.end <= position) {
            word_put(search->symbols, leader,
                     search->firsts != NULL
                         ? (word)symbols_at_literal(search->firsts, &part->index->params, position)
                         : position);
            continue;
        }
        if (match.distance - 1 >= match.begin)
            return index_refuse(part->index, SECTION_LINKS, 0, error);
        // The plain rule goes back by the distance. In a match that overlaps its source, the
        // remainder does so until the position is before the match.
        word source = match.begin - match.distance + (position - match.begin) % match.distance;
        radix_heap_add(&search->heap, n - source, leader);
        if (++jumps % JUMPS_PER_REPORT == 0 && !progress_report(part->progress, 0))
            return false;
    }
    return !search->heap.pool.failed;
}

bool symbols_find(const struct part *part, const struct matches *matches,
                  const struct packed *firsts, void *positions, word count, struct error *error)
{
    struct symbol_search *search = memory_new(1, sizeof *search, error);
    if (search == NULL)
        return false;
    bool ok = false;
    search->symbols = positions;
    search->firsts = firsts;
    search->followers = memory_new(count, STORED(struct follower), error);
    if (search->followers != NULL && chunk_pool_open(&search->heap.pool, error)) {
        for (word i = 0; i < count; i++)
            radix_heap_add(&search->heap,
                           (word)part->index->whole->params.n - word_get(positions, i), i);
        ok = follow(search, part, matches, error);
        // A leader is itself a follower only later on.
        for (word i = search->follower_count; i-- > 0;) {
            struct follower follower;
            STORED_GET(follower, search->followers, i);
            word_put(positions, follower.own, word_get(positions, follower.leader));
        }
    }
    chunk_pool_free(&search->heap.pool);
    memory_free(search->followers, search);
    return ok;
}

// The times that the index lists still hold their symbols once they have moved, but may be copies.
static bool find_literals(void *times, const struct part *part, const struct matches *matches,
                          struct error *error)
{
    const r2z_index *index = part->index;
    struct string_map map;
    bool ok = reorder_open(&map, index, error);
    for (uint64_t i = 0; ok && i < index->params.sigma; i++) {
        uint64_t end = min_u64(packed_get(index_array(index, SECTION_FIRST_SYMBOLS), 2 * i) + 1,
                               index->whole->params.n);
        string_map_move(&map, &end, 1);
        word_put(times, i, (word)end - 1);
    }
    string_map_free(&map);
    return ok && symbols_find(part, matches, NULL, times, (word)index->params.sigma, error);
}

bool symbols_find_firsts(struct packed *firsts, const struct part *part,
                         const struct matches *matches, struct error *error)
{
    const struct packed *listed = index_array(part->index, SECTION_FIRST_SYMBOLS);
    uint64_t sigma = part->index->params.sigma;
    *firsts = *listed;
    if (!index_is_selection(part->index))
        return true;
    void *times = memory_new(sigma, WORD_BYTES, error);
    uint64_t(*sorted)[2] = memory_new(sigma, sizeof *sorted, error);
    bool ok = packed_allocate(firsts, error) && times != NULL && sorted != NULL &&
              find_literals(times, part, matches, error);
    for (uint64_t i = 0; ok && i < 2 * sigma; i++)
        sorted[i / 2][i % 2] = i % 2 == 0 ? word_get(times, i / 2) : packed_get(listed, i);
    if (ok)
        keys_sort_by(sorted, sigma, sizeof *sorted, 1);
    for (uint64_t i = 0; ok && i < 2 * sigma; i++)
        packed_put(firsts, i, sorted[i / 2][i % 2]);
    memory_free(times, sorted);
    return ok;
}
