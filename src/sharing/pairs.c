// The plain rule adds each k-mer to every pair of the genomes that hold it. Three things shorten
// that. The k-mers of one pattern are added together. A pattern and its complement part the same
// pairs, so only the *minority*, which is the smaller of the two, is added. And the minorities that
// agree in 64 genomes are summed before they are added to those genomes' rows.
#include "sharing/holders.h"

#include <xxhash.h>

enum { FEWEST_SLOTS = 64, FIRSTS_PER_REPORT = 1 << 12 };

// Numbers the distinct items of one size. It starts zeroed, but for that size.
struct distinct {
    struct records items;
    struct slot {
        uint64_t number : 63, is_used : 1;
    } * slots;
    uint64_t slot_count; // a power of two, and at least twice the items
};

static struct slot *find_slot(const struct distinct *set, const void *item)
{
    for (uint64_t at = XXH3_64bits(item, set->items.size);; at++) {
        struct slot *slot = &set->slots[at & (set->slot_count - 1)];
        if (!slot->is_used ||
            memcmp(record_at(&set->items, slot->number), item, set->items.size) == 0)
            return slot;
    }
}

static void fill_slot(struct slot *slot, uint64_t number)
{
    *slot = (struct slot){number & INT64_MAX, true};
}

static bool distinct_add(struct distinct *set, const void *item, uint64_t *number,
                         struct error *error)
{
    if (2 * set->items.count == set->slot_count) {
        memory_free(set->slots);
        set->slot_count = max_u64(2 * set->slot_count, FEWEST_SLOTS);
        if (!MEMORY_NEW(set->slots, set->slot_count, error))
            return false;
        for (uint64_t i = 0; i < set->items.count; i++)
            fill_slot(find_slot(set, record_at(&set->items, i)), i);
    }
    struct slot *slot = find_slot(set, item);
    *number = slot->is_used ? slot->number : set->items.count;
    fill_slot(slot, *number);
    return *number < set->items.count || records_append(&set->items, item, 1, error);
}

static void distinct_free(struct distinct *set)
{
    records_free(&set->items);
    memory_free(set->slots);
}

struct block_pieces {
    struct distinct pieces; // number 0 is the empty one
    struct records changes; // from each `first` on, the k-mers have that `piece`
    struct field first, piece;
    uint64_t passed; // of the changes, while the patterns are listed
};

bool pairs_open(struct pairs *pairs, struct replay replay, struct error *error)
{
    static const uint64_t empty[MOST_BLOCK_WORDS];
    pairs->replay = replay;
    bool ok = MEMORY_NEW(pairs->blocks, replay.blocks, error);
    for (uint64_t i = 0, number; ok && i < replay.blocks; i++) {
        struct block_pieces *block = &pairs->blocks[i];
        block->pieces.items.size = replay.words * sizeof *empty;
        block->first = records_add_field(&block->changes, replay.log->firsts.count);
        block->piece = records_add_field(&block->changes, replay.log->firsts.count);
        ok = distinct_add(&block->pieces, empty, &number, error);
    }
    return ok;
}

bool pairs_take_change(struct pairs *pairs, const struct change *change, struct error *error)
{
    struct block_pieces *block = &pairs->blocks[change->block];
    uint64_t piece;
    if (!distinct_add(&block->pieces, change->after, &piece, error) ||
        !records_reserve(&block->changes, block->changes.count + 1, error))
        return false;
    uint8_t *record = record_at(&block->changes, block->changes.count++);
    field_put(record, block->first, change->first);
    field_put(record, block->piece, piece);
    return true;
}

struct pattern {
    uint64_t weight;
    uint64_t flip; // all ones if the minority is the complement, and otherwise 0
};

struct matrix_work {
    struct pairs *pairs;
    struct distinct lists; // for each pattern, the numbers of its pieces
    struct pattern *patterns;
    shared_word claimed;
};

// Where a pattern's list has its piece of this block.
static struct field piece_field(const struct pairs *pairs, uint64_t block)
{
    struct field field = pairs->blocks->piece;
    field.offset = (size_t)block * field.bytes;
    return field;
}

static bool list_patterns(struct matrix_work *self, const shared_word *counts, const uint64_t *sums,
                          struct team *team)
{
    const struct replay *replay = &self->pairs->replay;
    self->lists.items.size = piece_field(self->pairs, replay->blocks).offset;
    uint8_t *list = memory_new(self->lists.items.size, 1, team->error);
    bool ok = list != NULL && MEMORY_NEW(self->patterns, replay->log->firsts.count, team->error);
    team_begin(team, "listing the sets of genomes", replay->log->firsts.count);
    for (uint64_t first = 0, number; ok && first < replay->log->firsts.count; first++) {
        for (uint64_t i = 0; i < replay->blocks; i++) {
            struct block_pieces *block = &self->pairs->blocks[i];
            if (block->passed < block->changes.count &&
                records_get(&block->changes, block->passed, block->first) == first)
                field_put(list, piece_field(self->pairs, i),
                          records_get(&block->changes, block->passed++, block->piece));
        }
        ok = distinct_add(&self->lists, list, &number, team->error) &&
             (first % FIRSTS_PER_REPORT > 0 || team_advance(team, FIRSTS_PER_REPORT));
        if (ok) {
            self->patterns[number].weight += sums[first + 1] - sums[first];
            self->patterns[number].flip = counts[first] > replay->genomes.end / 2 ? UINT64_MAX : 0;
        }
    }
    memory_free(list);
    return ok;
}

// The genomes of a pattern's minority in one word of a block. It may have some past the last.
static uint64_t minority(const struct matrix_work *self, uint64_t pattern, uint64_t block,
                         size_t word)
{
    uint64_t piece = records_get(&self->lists.items, pattern, piece_field(self->pairs, block));
    const uint8_t *words = record_at(&self->pairs->blocks[block].pieces.items, piece);
    return ((const uint64_t *)(const void *)words)[word] ^ self->patterns[pattern].flip;
}

// A *strip* is the 64 rows of one word's genomes. Its rows end with that word.
static uint64_t row_start(uint64_t genome)
{
    uint64_t strip = genome / 64;
    return 64 * (strip + 1) * (32 * strip + genome % 64);
}

// The minorities that have the same genomes in a strip are a *group*. Each is a list through
// `next`.
struct groups {
    struct distinct words;
    struct group {
        uint64_t head, size;
    } * lists;
    uint64_t *next;
};

static void add_word_of_sums(uint64_t *restrict row, const uint64_t *restrict sums)
{
    for (size_t i = 0; i < 64; i++)
        row[i] += sums[i];
}

// Adds one group to the strip's columns of one block, whose entries stay in the cache meanwhile.
static void add_group(const struct matrix_work *self, const struct groups *groups, uint64_t group,
                      uint64_t strip, uint64_t block)
{
    const size_t width = self->pairs->replay.words;
    const size_t words = (size_t)min_u64(width, strip + 1 - block * width);
    uint64_t sums[MOST_BLOCK_WORDS][64], rows;
    memset(sums, 0, words * sizeof *sums);
    for (uint64_t i = 0, at = groups->lists[group].head; i < groups->lists[group].size;
         i++, at = groups->next[at])
        for (size_t word = 0; word < words; word++)
            for (uint64_t bits = minority(self, at, block, word); bits != 0; bits &= bits - 1)
                sums[word][__builtin_ctzll(bits)] += self->patterns[at].weight;
    memcpy(&rows, record_at(&groups->words.items, group), sizeof rows);
    for (; rows != 0; rows &= rows - 1) {
        uint64_t *row = self->pairs->both + row_start(64 * strip + (unsigned)__builtin_ctzll(rows));
        for (size_t word = 0; word < words; word++)
            add_word_of_sums(row + 64 * (block * width + word), sums[word]);
    }
}

static bool fill_strip(const struct matrix_work *self, uint64_t strip, const struct member *member)
{
    const size_t width = self->pairs->replay.words;
    const uint64_t patterns = self->lists.items.count;
    struct groups groups = {{.items.size = sizeof(uint64_t)},
                            memory_new(patterns, sizeof *groups.lists, member->error),
                            memory_new(patterns, sizeof *groups.next, member->error)};
    bool ok = groups.lists != NULL && groups.next != NULL;
    for (uint64_t pattern = 0, group; ok && pattern < patterns; pattern++) {
        uint64_t rows = minority(self, pattern, strip / width, (size_t)(strip % width));
        if (rows != 0 && (ok = distinct_add(&groups.words, &rows, &group, member->error))) {
            groups.next[pattern] = groups.lists[group].head;
            groups.lists[group] = (struct group){pattern, groups.lists[group].size + 1};
        }
    }
    for (uint64_t block = 0; ok && block <= strip / width; block++) {
        for (uint64_t group = 0; group < groups.words.items.count; group++)
            add_group(self, &groups, group, strip, block);
        ok = member_advance(member, 0);
    }
    distinct_free(&groups.words);
    memory_free(groups.lists, groups.next);
    return ok && member_advance(member, 1);
}

static uint64_t strips_of(const struct pairs *pairs)
{
    return divide_up(pairs->replay.genomes.end, 64);
}

// The longest strips go first, so that the threads end together.
BITWISE static void fill_strips(void *context, const struct member *member)
{
    struct matrix_work *self = context;
    uint64_t strips = strips_of(self->pairs), taken = self->claimed++;
    while (taken < strips && fill_strip(self, strips - 1 - taken, member))
        taken = self->claimed++;
}

bool pairs_fill(struct pairs *pairs, const shared_word *counts, const uint64_t *sums,
                struct team *team)
{
    struct matrix_work self = {.pairs = pairs};
    uint64_t strips = strips_of(pairs);
    bool ok = MEMORY_NEW(pairs->both, row_start(64 * strips), team->error) &&
              list_patterns(&self, counts, sums, team);
    team_begin(team, "comparing the genomes", strips);
    ok = ok &&
         team_run(team,
                  (unsigned)min_u64(team_members(team, self.lists.items.count * strips), strips),
                  fill_strips, &self);
    distinct_free(&self.lists);
    memory_free(self.patterns);
    return ok;
}

uint64_t pairs_difference(const struct pairs *pairs, uint64_t one, uint64_t other)
{
    const uint64_t *both = pairs->both;
    return both[row_start(one) + one] + both[row_start(other) + other] -
           2 * both[row_start(max_u64(one, other)) + min_u64(one, other)];
}

void pairs_free(struct pairs *pairs)
{
    for (uint64_t i = 0; pairs->blocks != NULL && i < pairs->replay.blocks; i++) {
        distinct_free(&pairs->blocks[i].pieces);
        records_free(&pairs->blocks[i].changes);
    }
    memory_free(pairs->blocks, pairs->both);
}
