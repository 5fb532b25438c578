// Dijkstra's algorithm on the grammar. A node is reached with the least LCP of any seam at its
// start. Along a ray the LCP grows by 1 a step, so that is a shortest path. Nodes are taken a chunk
// at a time, and each stage requests from memory what the next one reads.
#include "base/sweep/radix_heap.h"
#include "builder/induction/passes.h"

enum {
    CHUNKS_PER_REPORT = 1 << 9,
    STARTED_AT_ONCE = 256,
    AHEAD = 24,
    RECENT = 4096,
    OFFERED_AT_ONCE = 4 * KEYED_PER_CHUNK
};

struct search {
    struct grammar *grammar;
    uint8_t *heads;    // stored: for each waiting piece, where its head stands among the edges
    uint8_t *lcps;     // stored: the result
    word longest;      // of those
    uint64_t *reached; // a bit for each node; set from the start for the leaves in no range
    size_t due_count;
    word due[STARTED_AT_ONCE]; // pieces whose rays are yet to be started
    size_t offer_count;
    struct keyed offers[OFFERED_AT_ONCE]; // whose bits have been requested from memory
    uint16_t open[OFFERED_AT_ONCE];       // those of them whose nodes have not been reached
    struct keyed recent[RECENT];          // see `is_beaten`
    struct radix_heap heap;
};

// Whether the node is known to have had an offer as good. Each slot of `recent` holds the best
// offer of the last node that fell on it, with the LCP plus one, so that 0 beats nothing. Many
// equal strings offer a few nodes millions of times, and the heap would hold every offer.
SPECIALIZED bool is_beaten(struct search *search, struct keyed offer)
{
    struct keyed *recent = &search->recent[offer.value / 2 % RECENT];
    bool beaten = (recent->value == offer.value) & (recent->key - 1 <= offer.key);
    *recent = (struct keyed){beaten ? recent->key : offer.key + 1, offer.value};
    return beaten;
}

// The plain rule: queue every offer. One for a node that has been reached, or that has a better
// offer in the heap, would do nothing when it is taken.
static void queue_offers(struct search *search)
{
    const struct keyed *offers = search->offers;
    const uint64_t *reached = search->reached;
    uint16_t *open = search->open;
    size_t count = 0;
    for (size_t i = 0; i < search->offer_count; i++) {
        open[count] = (uint16_t)i;
        count += !node_is_in(reached, offers[i].value);
    }
    for (size_t i = 0; i < count; i++)
        if (!is_beaten(search, offers[open[i]]))
            radix_heap_add(&search->heap, offers[open[i]].key, offers[open[i]].value);
    search->offer_count = 0;
}

SPECIALIZED void offer(struct search *search, word lcp, word node)
{
    __builtin_prefetch(&search->reached[node / 64]);
    search->offers[search->offer_count++] = (struct keyed){lcp, node};
    if (UNLIKELY(search->offer_count == OFFERED_AT_ONCE))
        queue_offers(search);
}

SPECIALIZED bool is_head(word node, word first_rule)
{
    return (node < first_rule) & (node % 2 == 0);
}

// Offers a ray's nodes, from edge i up to the head that ends it. It has the LCP `lcp` at `time`.
SPECIALIZED void follow_ray(struct search *search, uint64_t i, word time, word lcp)
{
    const struct grammar *grammar = search->grammar;
    const word first_rule = grammar->first_rule;
    struct edge edge;
    do {
        edge = edge_get(grammar, i++);
        offer(search, lcp + edge.time - time, edge.node);
    } while (!is_head(edge.node, first_rule));
    word_put(search->lcps, edge.node / 2, lcp + edge.time - time);
    search->longest = max_word(search->longest, lcp + edge.time - time);
}

// A ray that does not wait starts with the depth, where its tunnel arrives. The last head is an end
// marker, and its ray goes round to time 0.
static void start_known_rays(struct search *search, const struct pieces *pieces)
{
    const struct records *edges = &search->grammar->edges;
    const uint8_t *from = search->grammar->waiting.from[0];
    const word first_rule = search->grammar->first_rule;
    follow_ray(search, 0, 0, pieces->depth);
    for (uint64_t i = 0; i + 1 < edges->count;) {
        struct {
            word piece, time;
            uint64_t edge;
        } heads[STARTED_AT_ONCE];
        size_t count = 0;
        for (; count < STARTED_AT_ONCE && i + 1 < edges->count; i++) {
            struct edge edge = edge_get(search->grammar, i);
            heads[count].piece = edge.node / 2;
            heads[count].time = edge.time;
            heads[count].edge = i;
            count += is_head(edge.node, first_rule);
        }
        for (size_t k = 0; k < count; k++) {
            __builtin_prefetch(STORED_AT(from, heads[k].piece, word));
            __builtin_prefetch(STORED_AT(search->heads, heads[k].piece, word), 1);
            __builtin_prefetch(record_at(&pieces->records, heads[k].piece));
        }
        for (size_t k = 0; k < count; k++) {
            word piece = heads[k].piece;
            if (word_get(from, piece) != NO_RANGE)
                word_put(search->heads, piece, (word)heads[k].edge);
            else
                follow_ray(search, heads[k].edge + 1,
                           heads[k].time + (word)piece_length(pieces, piece), pieces->depth);
        }
    }
}

// A waiting row's image is in a gate, so its tunnel has one step.
static void start_due_rays(struct search *search, word lcp)
{
    const struct records edges = search->grammar->edges;
    word heads[STARTED_AT_ONCE];
    for (size_t i = 0; i < search->due_count; i++) {
        heads[i] = word_get(search->heads, search->due[i]);
        __builtin_prefetch(record_at(&edges, heads[i]));
        __builtin_prefetch(record_at(&edges, heads[i] + 6));
    }
    for (size_t i = 0; i < search->due_count; i++)
        follow_ray(search, heads[i] + 1, edge_get(search->grammar, heads[i]).time + 1, lcp);
    search->grammar->waiting.rays -= (word)search->due_count;
    search->due_count = 0;
}

SPECIALIZED void end_wait(struct search *search, word piece, word lcp)
{
    word_put(search->grammar->waiting.from[0], piece, NO_RANGE);
    __builtin_prefetch(STORED_AT(search->heads, piece, word));
    search->due[search->due_count++] = piece;
    if (search->due_count == STARTED_AT_ONCE)
        start_due_rays(search, lcp);
}

// The plain rule: each waiting piece at or after the leaf whose range starts by the leaf is due.
//
// No range that still waits holds a leaf that has been reached, unless that one's own call is yet
// to come. So the search ends at the next reached leaf, and needs the tree only where that is far.
SPECIALIZED void end_waits_around(struct search *search, word leaf, word lcp)
{
    struct waiting *waiting = &search->grammar->waiting;
    const uint64_t *near = &search->reached[leaf / 64];
    uint64_t after = near[0] >> leaf % 64 >> 1 | near[1] << (63 - leaf % 64);
    word piece = (leaf + 1) / 2;
    if (UNLIKELY(after == 0)) {
        while ((piece = waiting_next(waiting, piece, leaf)) < waiting->pieces)
            end_wait(search, piece, lcp);
        return;
    }
    for (word end = (leaf + (word)__builtin_ctzll(after)) / 2 + 1; piece < end; piece++)
        if (word_get(waiting->from[0], piece) <= leaf)
            end_wait(search, piece, lcp);
}

static void reach_chunk(struct search *search, struct chunk chunk)
{
    const struct grammar *grammar = search->grammar;
    const uint8_t *from = grammar->waiting.from[0];
    const word lcp = search->heap.least, first_rule = grammar->first_rule;
    word rules[KEYED_PER_CHUNK], leaves[KEYED_PER_CHUNK];
    size_t rule_count = 0, leaf_count = 0;
    for (const uint8_t *entry = chunk.first; entry < chunk.end; entry += KEYED_BYTES) {
        chunk_read_ahead(chunk, entry);
        word node = keyed_at(entry).value;
        bool first_time = !node_is_in(search->reached, node), is_rule = node >= first_rule;
        search->reached[node / 64] |= UINT64_C(1) << node % 64;
        rules[rule_count] = node - first_rule;
        leaves[leaf_count] = node;
        rule_count += first_time & is_rule;
        leaf_count += first_time & !is_rule;
    }
    chunk_give_back(chunk, &search->heap.pool.unused, KEYED_BYTES);
    for (size_t i = 0; i < rule_count && i < AHEAD; i++)
        record_request(record_at(&grammar->rules, rules[i]), grammar->rules.size);
    for (size_t i = 0; i < leaf_count && i < AHEAD; i++)
        __builtin_prefetch(STORED_AT(from, (leaves[i] + 1) / 2, word));
    for (size_t i = 0; i < rule_count; i++) {
        if (i + AHEAD < rule_count)
            record_request(record_at(&grammar->rules, rules[i + AHEAD]), grammar->rules.size);
        struct rule rule = rule_get(grammar, rules[i]);
        offer(search, lcp, rule.first);
        offer(search, lcp + rule.distance, rule.second);
    }
    for (size_t i = 0; i < leaf_count; i++) {
        if (i + AHEAD < leaf_count)
            __builtin_prefetch(STORED_AT(from, (leaves[i + AHEAD] + 1) / 2, word));
        end_waits_around(search, leaves[i], lcp + 1);
    }
}

static bool run(struct search *search, const struct pieces *pieces, struct team *team)
{
    const struct waiting *waiting = &search->grammar->waiting;
    struct radix_heap *heap = &search->heap;
    const word rays = waiting->rays;
    struct progress progress = team_begin(team, "finding the long LCPs", rays);
    memcpy(search->reached, waiting->spent, (size_t)(search->grammar->first_rule / 8));
    start_known_rays(search, pieces);
    queue_offers(search);
    uint64_t chunks = 0;
    for (struct bucket bucket; waiting->rays > 0 && radix_heap_take(heap, &bucket);) {
        for (struct chunk chunk; bucket_take(&bucket, &heap->pool, KEYED_BYTES, &chunk);) {
            reach_chunk(search, chunk);
            if (++chunks % CHUNKS_PER_REPORT == 0 &&
                !progress_report(progress, rays - waiting->rays))
                return false;
        }
        start_due_rays(search, heap->least + 1);
        queue_offers(search);
    }
    return !heap->pool.failed;
}

SPECIALIZED void edge_put(const struct grammar *grammar, uint64_t i, struct edge edge)
{
    word_put(record_at(&grammar->edges, i), 0, edge.time);
    records_put(&grammar->edges, i, grammar->node, edge.node);
}

// By time. A sort takes as much memory again as its records, which for many equal strings is the
// builder's peak. So the edges are first parted in place, and each half of the times is sorted
// alone. In the loop those before `early` are in the first half, and those from there to i are not.
static bool sort_edges(const struct grammar grammar, word n, struct team *team)
{
    const struct records *edges = &grammar.edges;
    uint8_t *bytes = edges->bytes;
    uint64_t early = 0;
    for (uint64_t i = 0; i < edges->count; i++) {
        struct edge edge = edge_get(&grammar, i);
        edge_put(&grammar, i, edge_get(&grammar, early));
        edge_put(&grammar, early, edge);
        early += edge.time < n / 2;
    }
    struct records halves[] = {{bytes, edges->size, early, 0},
                               {record_at(edges, early), edges->size, edges->count - early, 0}};
    return records_sort(&halves[0], STORED_FIELD(struct edge, time), n / 2, team) &&
           records_sort(&halves[1], STORED_FIELD(struct edge, time), n, team);
}

bool long_lcps_find(struct worded_induction *self, struct team *team)
{
    struct induction *induction = &self->induction;
    struct grammar *grammar = &self->grammar;
    struct error *error = team->error;
    team_begin(team, "finding the long LCPs", 0);
    if (!sort_edges(*grammar, self->turns.n, team))
        return false;
    induction->lcp = records_add_field(&induction->lcps, WORD_MAX);
    struct search *search = memory_new(1, sizeof *search, error);
    if (search == NULL)
        return false;
    search->grammar = grammar;
    search->heads = memory_new(self->turns.pieces, WORD_BYTES, error);
    search->reached =
        memory_new((grammar->first_rule + grammar->rules.count) / 64 + 2, sizeof(uint64_t), error);
    bool ok = search->heads != NULL && search->reached != NULL &&
              records_allocate(&induction->lcps, self->turns.pieces, error) &&
              chunk_pool_open(&search->heap.pool, error);
    search->lcps = induction->lcps.bytes;
    ok = ok && run(search, &induction->pieces, team);
    induction->longest_lcp = search->longest;
    chunk_pool_free(&search->heap.pool);
    memory_free(search->heads, search->reached, search);
    return ok;
}
