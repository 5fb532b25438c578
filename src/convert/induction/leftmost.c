// Both methods sweep the matches from the end of S to its start, since every stretch moves that
// way.
//
// The first moves one stretch at a time, and real texts need a few steps for each. But m equal
// strings make m stretches that each pass all the others. So after a budget of steps, the second
// moves all the stretches in a match at once. It keeps them in a treap by their starts: a search
// tree that can be split, shifted and united again. A union costs a search for each place where the
// two parts interleave, and those add up to O(log n) for each split (Iacono and Özkan, "Mergeable
// dictionaries", 2010). So the time is near the number of matches and stretches, on any text.
#include "convert/induction/leftmost.h"

#include <xxhash.h>

#include "base/sweep/radix_heap.h"

// The treap takes about as long for each match or stretch as so many single steps.
enum { STEPS_PER_ITEM = 8, STEPS_PER_REPORT = 1 << 16 };

struct stretch {
    struct stretch *left, *right; // by start, and then by number
    word number, start;
    word reach; // the greatest end in its subtree
    word shift; // by which all below it have yet to go back
};

struct leftmost {
    const struct part *part;
    const struct matches *matches;
    void *sources;
    const void *lengths;
    const uint8_t *next; // the last match that begins by the sweep's position
    uint64_t steps;
    struct radix_heap heap; // the stretches' numbers, by the distance of their starts from n
    struct error *error;
};

// The match that holds all stretches that start at a position and occur earlier. It is empty if no
// match begins by there. The positions never rise. False if the work is to stop.
static bool match_at(struct leftmost *self, word position, struct match *match)
{
    while (self->next <= self->matches->last && match_load(self->next).begin > position)
        self->next += MATCH_BYTES;
    *match = self->next <= self->matches->last ? match_load(self->next) : (struct match){0};
    if (match->end > position && match->distance - 1 >= match->begin)
        return index_refuse(self->part->index, SECTION_LINKS, 0, self->error);
    return ++self->steps % STEPS_PER_REPORT != 0 || progress_report(self->part->progress, 0);
}

// The heap is left with the stretches that the budget stopped.
static bool step_singly(struct leftmost *self, uint64_t budget)
{
    word n = (word)self->part->index->whole->params.n;
    struct chunk_pool *pool = &self->heap.pool;
    uint64_t steps = 0;
    for (struct bucket bucket; steps < budget && radix_heap_take(&self->heap, &bucket);) {
        word start = n - self->heap.least;
        struct match match;
        if (!match_at(self, start, &match))
            return false;
        // In a match that overlaps its source, the remainder takes all the steps that stay in it.
        word source = match.end > start
                          ? match.begin - match.distance + (start - match.begin) % match.distance
                          : 0;
        for (struct chunk chunk; bucket_take(&bucket, pool, KEYED_BYTES, &chunk);) {
            for (const uint8_t *entry = chunk.first; entry < chunk.end;
                 entry += KEYED_BYTES, steps++) {
                word number = keyed_at(entry).value;
                if (match.end > start && word_get(self->lengths, number) <= match.end - start)
                    radix_heap_add(&self->heap, n - source, number);
                else
                    word_put(self->sources, number, start);
            }
            chunk_give_back(chunk, &pool->unused, KEYED_BYTES);
        }
    }
    return !pool->failed;
}

// A parent has a higher one than its children, which keeps the tree about 2 ln(size) deep.
static uint64_t priority(const struct stretch *stretch)
{
    return XXH3_64bits(&stretch->number, sizeof stretch->number);
}

static void shift_back(struct stretch *tree, word distance)
{
    if (tree == NULL)
        return;
    tree->start -= distance;
    tree->reach -= distance;
    tree->shift += distance;
}

// Before a stretch's children are looked at.
static struct stretch *unfold(struct stretch *tree)
{
    shift_back(tree->left, tree->shift);
    shift_back(tree->right, tree->shift);
    tree->shift = 0;
    return tree;
}

static word end_of(const struct leftmost *self, const struct stretch *stretch)
{
    return stretch->start + word_get(self->lengths, stretch->number);
}

static struct stretch *with_children(const struct leftmost *self, struct stretch *tree,
                                     struct stretch *left, struct stretch *right)
{
    word below = max_word(left != NULL ? left->reach : 0, right != NULL ? right->reach : 0);
    *tree = (struct stretch){
        left, right, tree->number, tree->start, max_word(below, end_of(self, tree)), 0};
    return tree;
}

struct halves {
    struct stretch *before, *rest;
};

static struct halves split(const struct leftmost *self, struct stretch *tree, word start,
                           word number)
{
    if (tree == NULL)
        return (struct halves){NULL, NULL};
    bool is_before = tree->start != start ? tree->start < start : tree->number < number;
    struct halves halves =
        split(self, is_before ? unfold(tree)->right : unfold(tree)->left, start, number);
    if (is_before)
        return (struct halves){with_children(self, tree, tree->left, halves.before), halves.rest};
    return (struct halves){halves.before, with_children(self, tree, halves.rest, tree->right)};
}

static struct stretch *unite(const struct leftmost *self, struct stretch *one,
                             struct stretch *other)
{
    if (one == NULL || other == NULL)
        return one != NULL ? one : other;
    if (priority(one) < priority(other))
        return unite(self, other, one);
    struct halves halves = split(self, other, unfold(one)->start, one->number);
    return with_children(self, one, unite(self, one->left, halves.before),
                         unite(self, one->right, halves.rest));
}

// Takes out the stretches that pass the end of their match, each of which is a first occurrence.
static struct stretch *settle(const struct leftmost *self, struct stretch *tree, word end)
{
    if (tree == NULL || tree->reach <= end)
        return tree;
    struct stretch *left = settle(self, unfold(tree)->left, end),
                   *right = settle(self, tree->right, end);
    if (end_of(self, tree) <= end)
        return with_children(self, tree, left, right);
    word_put(self->sources, tree->number, tree->start);
    return unite(self, left, right);
}

// Where the last stretch lies many periods into its match, those in the later half of them go back
// by that half. Otherwise the plain rule takes all that start in the match.
static bool step_together(struct leftmost *self, struct stretch *tree)
{
    while (tree != NULL) {
        struct stretch *last = tree;
        while (last->right != NULL)
            last = unfold(last)->right;
        struct match match;
        if (!match_at(self, last->start, &match))
            return false;
        bool is_held = match.end > last->start;
        word skipped =
            is_held ? (last->start - match.begin) / match.distance / 2 * match.distance : 0;
        struct halves halves = split(self, tree, is_held ? match.begin + skipped : last->start, 0);
        struct stretch *held = settle(self, halves.rest, match.end);
        shift_back(held, skipped + match.distance);
        tree = unite(self, halves.before, held);
    }
    return true;
}

static bool finish_together(struct leftmost *self, word count)
{
    struct stretch *stretches = NULL, *tree = NULL;
    struct chunk_pool *pool = &self->heap.pool;
    word used = 0;
    for (struct bucket bucket; radix_heap_take(&self->heap, &bucket);) {
        if (stretches == NULL &&
            (stretches = memory_new(count, sizeof *stretches, self->error)) == NULL)
            return false;
        for (struct chunk chunk; bucket_take(&bucket, pool, KEYED_BYTES, &chunk);) {
            for (const uint8_t *entry = chunk.first; entry < chunk.end; entry += KEYED_BYTES) {
                stretches[used].number = keyed_at(entry).value;
                stretches[used].start = (word)self->part->index->whole->params.n - self->heap.least;
                tree = unite(self, tree, with_children(self, &stretches[used++], NULL, NULL));
            }
            chunk_give_back(chunk, &pool->unused, KEYED_BYTES);
        }
    }
    bool ok = !pool->failed && step_together(self, tree);
    memory_free(stretches);
    return ok;
}

bool leftmost_find(const struct part *part, const struct matches *matches, void *sources,
                   const void *lengths, word count, struct error *error)
{
    struct leftmost *self = memory_new(1, sizeof *self, error);
    if (self == NULL)
        return false;
    *self = (struct leftmost){
        part, matches, sources, lengths, matches->items + MATCH_BYTES, .error = error};
    bool ok = chunk_pool_open(&self->heap.pool, error);
    for (word i = 0; ok && i < count; i++)
        if (word_get(lengths, i) > 0)
            radix_heap_add(&self->heap, (word)part->index->whole->params.n - word_get(sources, i),
                           i);
    uint64_t items = count + (uint64_t)(matches->last - matches->items) / MATCH_BYTES;
    ok = ok &&
         step_singly(self, part->limits.steps > 0 ? part->limits.steps : STEPS_PER_ITEM * items) &&
         finish_together(self, count);
    chunk_pool_free(&self->heap.pool);
    memory_free(self);
    return ok;
}
