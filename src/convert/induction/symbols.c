// Follows positions down to the literals that they are copies of.
#include "convert/induction/symbols.h"

#include "base/sweep/radix_heap.h"

enum { STEPS_PER_REPORT = 1 << 16 };

uint64_t symbols_at_literal(const r2z_index *index, word position)
{
    const struct packed *firsts = index_array(index, SECTION_FIRST_SYMBOLS);
    for (uint64_t low = 0, high = index->params.sigma; low < high;) {
        uint64_t middle = (low + high) / 2;
        uint64_t time = packed_get(firsts, 2 * middle);
        if (time == position)
            return packed_get(firsts, 2 * middle + 1);
        if (time < position)
            low = middle + 1;
        else
            high = middle;
    }
    return index->params.marker;
}

// The heap's keys count from the end of S. A position that has met another waits in `followers`.
struct search {
    struct radix_heap heap;
    word *symbols;
    struct follower {
        word own, leader;
    } * followers;
    word follower_count;
};

// Returns the one of the bucket's positions that goes on for them all.
static word merge_bucket(struct search *search, struct bucket bucket)
{
    struct chunk_pool *pool = &search->heap.pool;
    word leader = ((const struct keyed *)bucket.end)[-1].value;
    for (struct chunk chunk; bucket_take(&bucket, pool, sizeof(struct keyed), &chunk);) {
        for (const struct keyed *entry = (void *)chunk.first; entry < (struct keyed *)chunk.end;
             entry++)
            if (entry->value != leader)
                search->followers[search->follower_count++] =
                    (struct follower){entry->value, leader};
        chunk_give_back(chunk, &pool->unused, sizeof(struct keyed));
    }
    return leader;
}

static enum induced follow(struct search *search, const struct part *part,
                           const struct matches *matches, uint64_t budget, struct error *error)
{
    word n = (word)part->index->params.n;
    const struct match *match = &matches->items[1];
    const struct match *beyond = &matches->items[matches->last + 1];
    uint64_t steps = 0;
    for (struct bucket bucket; radix_heap_take(&search->heap, &bucket);) {
        word position = n - search->heap.least;
        word leader = merge_bucket(search, bucket);
        while (match < beyond && match->begin > position)
            match++;
        if (match == beyond || match->end <= position) {
            search->symbols[leader] = (word)symbols_at_literal(part->index, position);
            continue;
        }
        if (match->distance - 1 >= match->begin) {
            index_refuse(part->index, SECTION_LINKS, 0, error);
            return INDUCTION_FAILED;
        }
        // A match that overlaps its source is passed at once.
        word source = match->begin - match->distance + (position - match->begin) % match->distance;
        radix_heap_add(&search->heap, n - source, leader);
        if (++steps > budget)
            return INDUCTION_OVER_BUDGET;
        if (steps % STEPS_PER_REPORT == 0 && !progress_report(part->progress, 0))
            return INDUCTION_FAILED;
    }
    return search->heap.pool.failed ? INDUCTION_FAILED : INDUCTION_DONE;
}

enum induced symbols_find(const struct part *part, const struct matches *matches, word *positions,
                          word count, uint64_t budget, struct error *error)
{
    struct search *search = memory_new(1, sizeof *search, error);
    if (search == NULL)
        return INDUCTION_FAILED;
    enum induced result = INDUCTION_FAILED;
    search->symbols = positions;
    search->followers = memory_new(count, sizeof *search->followers, error);
    if (search->followers != NULL && chunk_pool_open(&search->heap.pool, error)) {
        for (word i = 0; i < count; i++)
            radix_heap_add(&search->heap, (word)part->index->params.n - positions[i], i);
        result = follow(search, part, matches, budget, error);
        // A leader is itself a follower only later on.
        for (word i = search->follower_count; i-- > 0;)
            positions[search->followers[i].own] = positions[search->followers[i].leader];
    }
    chunk_pool_free(&search->heap.pool);
    memory_free(search->followers);
    memory_free(search);
    return result;
}
