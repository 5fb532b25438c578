// A symbol of the grammar is reached with the least LCP of any gap at its start. Along a ray the
// LCP grows by 1 a step, so that is a shortest path. Symbols are taken a chunk at a time, and each
// stage requests from memory what the next one reads.
#include "builder/induction/lcps.h"

#include "base/sweep/radix_heap.h"

enum {
    CHUNKS_PER_REPORT = 1 << 9,
    STARTED_AT_ONCE = 256,
    AHEAD = 24,
    OFFERED_AT_ONCE = 4 * KEYED_PER_CHUNK
};

// The search is pruned once the waiting rays have fallen to a fraction of what they were, provided
// that it has taken a symbol for every few that pruning has to read.
enum { PRUNE_AT_FRACTION = 16, READS_PER_SYMBOL = 8 };

struct search {
    struct grammar grammar;
    struct waiting waiting;
    uint64_t *reached; // a bit for each symbol
    word unsettled;
    size_t settled_count;
    word settled[STARTED_AT_ONCE]; // pieces whose rays are yet to be started
    size_t offer_count;
    struct keyed offers[OFFERED_AT_ONCE]; // whose bits have been requested from memory
    struct radix_heap heap;

    // Since the last pruning.
    word were_unsettled;
    uint64_t rules_left, taken;
};

SPECIALIZED bool is_reached(const uint64_t *reached, word symbol)
{
    return reached[symbol / 64] >> symbol % 64 & 1;
}

// Queues the offered symbols that have not been reached.
static void queue_offers(struct search *search)
{
    struct keyed *offers = search->offers;
    size_t kept = 0;
    for (size_t i = 0, count = search->offer_count; i < count; i++) {
        struct keyed offer = offers[kept] = offers[i];
        kept += !is_reached(search->reached, offer.value);
    }
    for (size_t i = 0; i < kept; i++)
        radix_heap_add(&search->heap, offers[i].key, offers[i].value);
    search->offer_count = 0;
}

SPECIALIZED void offer(struct search *search, word lcp, word symbol)
{
    __builtin_prefetch(&search->reached[symbol / 64]);
    search->offers[search->offer_count++] = (struct keyed){lcp, symbol};
    if (UNLIKELY(search->offer_count == OFFERED_AT_ONCE))
        queue_offers(search);
}

static void start_rays(struct search *search, word lcp)
{
    const struct grammar *grammar = &search->grammar;
    for (size_t i = 0; i < search->settled_count; i++) {
        const struct edge_item *first =
            &grammar->edges[search->waiting.rays[search->settled[i]].value];
        __builtin_prefetch(first);
        __builtin_prefetch(first + 6);
    }
    for (size_t i = 0; i < search->settled_count; i++) {
        struct ray *ray = &search->waiting.rays[search->settled[i]];
        const struct edge_item *item = &grammar->edges[ray->value];
        word lead = lcp - item->time;
        ray->value = lcp;
        for (; !grammar_is_head(grammar, item->symbol); item++)
            offer(search, lead + item->time, item->symbol);
        offer(search, lead + item->time, item->symbol);
    }
    search->unsettled -= (word)search->settled_count;
    search->settled_count = 0;
}

SPECIALIZED void settle(struct search *search, word piece, word lcp)
{
    search->waiting.rays[piece].from = SETTLED;
    search->settled[search->settled_count++] = piece;
    if (search->settled_count == STARTED_AT_ONCE)
        start_rays(search, lcp);
}

// No range that still waits holds a symbol that has been reached, unless that one's turn is yet to
// come, so the search ends at the next of those. Mostly that is near.
SPECIALIZED void settle_ranges(struct search *search, word symbol, word lcp)
{
    struct waiting *waiting = &search->waiting;
    const uint64_t *near = &search->reached[symbol / 64];
    uint64_t after = near[0] >> symbol % 64 >> 1 | near[1] << (63 - symbol % 64);
    word piece = (symbol + 1) / 2;
    if (UNLIKELY(after == 0)) {
        while ((piece = waiting_next(waiting, piece, symbol)) < waiting->count)
            settle(search, piece, lcp);
        return;
    }
    for (word end = (symbol + (word)__builtin_ctzll(after)) / 2 + 1; piece < end; piece++)
        if (waiting->rays[piece].from <= symbol)
            settle(search, piece, lcp);
}

static void reach_chunk(struct search *search, struct chunk chunk)
{
    const struct grammar *grammar = &search->grammar;
    word lcp = search->heap.least;
    word rules[KEYED_PER_CHUNK];
    word leaves[KEYED_PER_CHUNK];
    size_t rule_count = 0;
    size_t leaf_count = 0;
    for (const struct keyed *entry = (void *)chunk.first; entry < (struct keyed *)chunk.end;
         entry++) {
        chunk_read_ahead(chunk, entry);
        word symbol = entry->value;
        bool first_time = !is_reached(search->reached, symbol);
        bool is_rule = symbol >= grammar->first_rule;
        search->reached[symbol / 64] |= UINT64_C(1) << symbol % 64;
        rules[rule_count] = symbol - grammar->first_rule;
        leaves[leaf_count] = symbol;
        rule_count += first_time & is_rule;
        leaf_count += first_time & !is_rule;
    }
    search->taken += (size_t)(chunk.end - chunk.first) / sizeof(struct keyed);
    chunk_give_back(chunk, &search->heap.pool.unused, sizeof(struct keyed));
    for (size_t i = 0; i < rule_count && i < AHEAD; i++)
        __builtin_prefetch(&grammar->rules[rules[i]]);
    for (size_t i = 0; i < leaf_count && i < AHEAD; i++)
        __builtin_prefetch(&search->waiting.rays[(leaves[i] + 1) / 2]);
    for (size_t i = 0; i < rule_count; i++) {
        if (i + AHEAD < rule_count)
            __builtin_prefetch(&grammar->rules[rules[i + AHEAD]]);
        struct rule rule = grammar->rules[rules[i]];
        offer(search, lcp, rule.first);
        offer(search, lcp + rule.first_length, rule.second);
    }
    for (size_t i = 0; i < leaf_count; i++) {
        if (i + AHEAD < leaf_count)
            __builtin_prefetch(&search->waiting.rays[(leaves[i + AHEAD] + 1) / 2]);
        settle_ranges(search, leaves[i], lcp + 1);
    }
}

// Marks the heads and insides that lie in no waiting range.
static void prune_leaves(struct search *search)
{
    const struct ray *rays = search->waiting.rays;
    word from = SETTLED;
    for (word group = search->grammar.first_rule / 64; group-- > 0;) {
        uint64_t needed = 0;
        word first = 32 * group;
        for (word piece = min_word(first + 32, search->grammar.pieces); piece-- > first;) {
            needed = needed << 1 | (from <= inside_symbol(piece));
            from = min_word(from, rays[piece].from);
            needed = needed << 1 | (from <= head_symbol(piece));
        }
        search->reached[group] |= ~needed;
    }
}

// Marks the rules whose two parts are marked. Parts mostly have the higher numbers, so one pass
// downwards finds nearly all.
static void prune_rules(struct search *search)
{
    const struct grammar *grammar = &search->grammar;
    uint64_t *reached = search->reached;
    search->rules_left = 0;
    for (word group = grammar->symbols / 64 + 1; group-- > grammar->first_rule / 64;) {
        const struct rule *rules = &grammar->rules[64 * group - grammar->first_rule];
        uint64_t marked = reached[group];
        for (uint64_t open = ~marked; open != 0; open &= open - 1) {
            unsigned i = (unsigned)__builtin_ctzll(open);
            bool spent = is_reached(reached, rules[i].first);
            spent &= is_reached(reached, rules[i].second);
            marked |= (uint64_t)spent << i;
            search->rules_left += !spent;
        }
        reached[group] = marked;
    }
}

// What leads to no waiting range counts as reached. Otherwise a few long LCPs would have the search
// visit every symbol.
static void prune_if_due(struct search *search)
{
    if (search->unsettled == 0 || search->unsettled > search->were_unsettled / PRUNE_AT_FRACTION ||
        search->taken < (search->rules_left + search->grammar.pieces) / READS_PER_SYMBOL)
        return;
    prune_leaves(search);
    prune_rules(search);
    search->were_unsettled = search->unsettled;
    search->taken = 0;
}

static bool run(struct search *search, struct progress progress)
{
    const struct grammar *grammar = &search->grammar;
    struct radix_heap *heap = &search->heap;
    // What follows the last piece counts as reached, which ends every search before it.
    for (word symbol = head_symbol(grammar->pieces); symbol < grammar->first_rule; symbol++)
        search->reached[symbol / 64] |= UINT64_C(1) << symbol % 64;
    search->reached[grammar->symbols / 64] |= ~low_mask(grammar->symbols % 64);
    for (word piece = 0; piece < grammar->pieces; piece++)
        if (search->waiting.rays[piece].from == SETTLED)
            settle(search, piece, 0);
    start_rays(search, 0);
    queue_offers(search);
    uint64_t chunks = 0;
    for (struct bucket bucket; search->unsettled > 0 && radix_heap_take(heap, &bucket);) {
        for (struct chunk chunk; bucket_take(&bucket, &heap->pool, sizeof(struct keyed), &chunk);) {
            reach_chunk(search, chunk);
            double share = 1 - (double)search->unsettled / (double)grammar->pieces;
            if (++chunks % CHUNKS_PER_REPORT == 0 &&
                !progress_report(progress, (uint64_t)(share * (double)grammar->n)))
                return false;
        }
        start_rays(search, heap->least + 1);
        queue_offers(search);
        prune_if_due(search);
    }
    return !heap->pool.failed;
}

struct ray *lcps_find(const struct grammar *grammar, const struct packed *symbols,
                      const struct params *params, struct progress progress, struct error *error)
{
    struct search *search = memory_new(1, sizeof *search, error);
    if (search == NULL)
        return NULL;
    // The checkpoints' part of the grammar may be changing on another thread.
    search->grammar = (struct grammar){.n = grammar->n,
                                       .pieces = grammar->pieces,
                                       .first_rule = grammar->first_rule,
                                       .symbols = grammar->symbols,
                                       .rules = grammar->rules,
                                       .edges = grammar->edges};
    search->unsettled = search->were_unsettled = grammar->pieces;
    search->rules_left = grammar->symbols - grammar->first_rule;
    search->reached = memory_new(grammar->symbols / 64 + 2, sizeof(uint64_t), error);
    bool ok = search->reached != NULL && chunk_pool_open(&search->heap.pool, error) &&
              waiting_open(&search->waiting, grammar->rays, symbols, params, error) &&
              run(search, progress);
    struct ray *rays = search->waiting.rays;
    waiting_close(&search->waiting);
    chunk_pool_free(&search->heap.pool);
    memory_free(search->reached);
    memory_free(search);
    if (ok)
        return rays;
    memory_free(rays);
    return NULL;
}
