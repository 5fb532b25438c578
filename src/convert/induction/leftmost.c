// Two methods follow the plain rule.
//
// The first takes each stretch one step back in each round, and real texts need a few rounds. But m
// equal strings make m stretches that each pass all the others. So after a budget of steps, the
// second goes through the matches from the end of S, and moves all the stretches in one at once. It
// keeps them in a treap by their starts: a search tree that can be split, shifted and united again.
// A union costs a search for each place where the two parts interleave, and those come to O(log n)
// for each split. So the time is near the number of matches and stretches, on any text.
#include "convert/induction/passes.h"

#include <xxhash.h>

// The treap takes about as long for each match or stretch as so many single steps.
enum { STEPS_PER_ITEM = 16, STEPS_PER_REPORT = 1 << 16 };

// No stretch depends on another, so the threads share them, in turns of so many neighbours.
enum { STRETCHES_PER_TURN = 256 };

// A step misses the cache in the directory and then in the matches, so both are asked for early.
enum { STEPS_AHEAD = 16 };

struct stretch {
    struct stretch *left, *right; // by start, and then by number
    word number, start;
    word reach; // the greatest end in its subtree
    word shift; // by which all below it have yet to go back
};

// The matches are numbered from 1, from the end of S to its start.
struct leftmost {
    const struct part *part;
    const uint8_t *matches;
    word match_count;
    void *directory; // for each block of positions, the last match that begins by its end
    unsigned block_bits;

    void *sources;
    const void *lengths;
    word count;

    const struct member *member; // which has its own copy of this structure
    void *moving; // the numbers of its stretches that may yet have an earlier occurrence
    word moving_count;
    uint64_t steps;
};

SPECIALIZED struct match match_numbered(const struct leftmost *self, word number)
{
    return match_load(STORED_AT(self->matches, number, struct match));
}

// Block b has entry b + 1, after one that stands for no match.
static bool make_directory(struct leftmost *self, struct error *error)
{
    uint64_t n = self->part->index->whole->params.n;
    self->block_bits = bits_for(n / (self->match_count + 1U));
    uint64_t blocks = (n >> self->block_bits) + 1;
    if ((self->directory = memory_new(blocks + 1, WORD_BYTES, error)) == NULL)
        return false;
    word number = self->match_count + 1;
    for (uint64_t entry = 0; entry <= blocks; entry++) {
        while (number > 1 &&
               (uint64_t)match_numbered(self, number - 1).begin >> self->block_bits < entry)
            number--;
        word_put(self->directory, entry, number);
    }
    return true;
}

// The last match that begins by a position, or else an empty one. False if the work is to stop.
SPECIALIZED bool match_at(struct leftmost *self, word position, struct match *match)
{
    uint64_t block = (uint64_t)position >> self->block_bits;
    word low = word_get(self->directory, block + 1), high = word_get(self->directory, block);
    while (low < high) {
        word middle = low + (high - low) / 2;
        if (match_numbered(self, middle).begin > position)
            low = middle + 1;
        else
            high = middle;
    }
    *match = low <= self->match_count ? match_numbered(self, low) : (struct match){0};
    if (UNLIKELY(match->end > position &&
                 (match->distance - 1 >= match->begin || match->begin > position)))
        return index_refuse(self->part->index, SECTION_LINKS, 0, self->member->error);
    return ++self->steps % STEPS_PER_REPORT != 0 || member_advance(self->member, 0);
}

SPECIALIZED uint64_t entry_of_moving(const struct leftmost *self, uint64_t i)
{
    word number = word_get(self->moving, min_u64(i, self->moving_count - 1));
    return ((uint64_t)word_get(self->sources, number) >> self->block_bits) + 1;
}

static bool step_singly(struct leftmost *self)
{
    word kept = 0;
    for (word i = 0; i < self->moving_count; i++) {
        __builtin_prefetch(
            STORED_AT(self->directory, entry_of_moving(self, i + 2 * (uint64_t)STEPS_AHEAD), word));
        __builtin_prefetch(
            STORED_AT(self->matches,
                      word_get(self->directory, entry_of_moving(self, (uint64_t)i + STEPS_AHEAD)),
                      struct match));
        word number = word_get(self->moving, i), start = word_get(self->sources, number);
        struct match match;
        if (!match_at(self, start, &match))
            return false;
        if (match.end <= start || match.end - start < word_get(self->lengths, number))
            continue;
        // In a match that overlaps its source, the remainder takes all the steps that stay in it.
        word_put(self->sources, number,
                 match.begin - match.distance + (start - match.begin) % match.distance);
        word_put(self->moving, kept++, number);
    }
    self->moving_count = kept;
    return true;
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
static void step_together(struct leftmost *self)
{
    struct stretch *tree = NULL, *stretches;
    if (!MEMORY_NEW(stretches, self->moving_count, self->member->error))
        return;
    for (word i = 0; i < self->moving_count; i++) {
        stretches[i].number = word_get(self->moving, i);
        stretches[i].start = word_get(self->sources, stretches[i].number);
        tree = unite(self, tree, with_children(self, &stretches[i], NULL, NULL));
    }
    while (tree != NULL) {
        struct stretch *last = tree;
        while (last->right != NULL)
            last = unfold(last)->right;
        struct match match;
        if (!match_at(self, last->start, &match))
            break;
        bool is_held = match.end > last->start;
        word skipped =
            is_held ? (last->start - match.begin) / match.distance / 2 * match.distance : 0;
        struct halves halves = split(self, tree, is_held ? match.begin + skipped : last->start, 0);
        struct stretch *held = settle(self, halves.rest, match.end);
        shift_back(held, skipped + match.distance);
        tree = unite(self, halves.before, held);
    }
    memory_free(stretches);
}

static void find_share(void *context, const struct member *member)
{
    struct leftmost self = *(const struct leftmost *)context;
    self.member = member;
    bool ok = (self.moving = memory_new(self.count, WORD_BYTES, member->error)) != NULL;
    for (word i = 0; ok && i < self.count; i++)
        if (i / STRETCHES_PER_TURN % member->count == member->number &&
            word_get(self.lengths, i) > 0)
            word_put(self.moving, self.moving_count++, i);
    uint64_t budget = self.part->limits.steps;
    if (budget == 0)
        budget = STEPS_PER_ITEM * ((uint64_t)self.moving_count + self.match_count);
    while (ok && self.moving_count > 0 && self.steps + self.moving_count <= budget)
        ok = step_singly(&self);
    if (ok)
        step_together(&self);
    memory_free(self.moving);
}

bool leftmost_find(const struct part *part, const struct matches *matches, void *sources,
                   const void *lengths, word count, struct error *error)
{
    word match_count = (word)((matches->last - matches->items) / MATCH_BYTES);
    struct leftmost self = {part, matches->items, match_count, .sources = sources, lengths, count};
    struct team team = {1U + part->second_thread, .progress = part->progress, .error = error};
    bool ok = make_directory(&self, error) &&
              team_run(&team, team_members(&team, count), find_share, &self);
    memory_free(self.directory);
    return ok;
}
