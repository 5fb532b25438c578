// The growing set with constant-time neighbours.
#include "convert/move/successor_set.h"

#include "base/bits.h"
#include "base/memory.h"

bool successor_set_init(struct successor_set *set, uint64_t size, struct error *error)
{
    uint64_t count = divide_up(size, 64);
    *set = (struct successor_set){.words = memory_new(count, sizeof *set->words, error),
                                  .word_count = count,
                                  .labels = memory_new(count, sizeof *set->labels, error),
                                  .holes = memory_new(count + 1, sizeof *set->holes, error),
                                  .hole_count = 1};
    if (set->words == NULL || set->labels == NULL || set->holes == NULL)
        return false;
    set->holes[0].end = count;
    return true;
}

void successor_set_free(struct successor_set *set)
{
    memory_free(set->words, set->labels, set->holes);
}

void successor_set_add(struct successor_set *set, uint64_t number)
{
    uint64_t word = number / 64;
    if (UNLIKELY(set->words[word] == 0)) {
        struct range *old = &set->holes[set->labels[word]];
        struct range left = {old->first, word};
        struct range right = {word + 1, old->end};
        bool left_smaller = left.end - left.first < right.end - right.first;
        struct range smaller = left_smaller ? left : right;
        *old = left_smaller ? right : left;
        for (uint64_t i = smaller.first; i < smaller.end; i++)
            set->labels[i] = set->hole_count;
        set->holes[set->hole_count++] = smaller;
    }
    set->words[word] |= UINT64_C(1) << number % 64;
}

uint64_t successor_set_before(const struct successor_set *set, uint64_t number)
{
    uint64_t word = number / 64;
    uint64_t bits = set->words[word] & low_mask((unsigned)(number % 64));
    if (bits == 0) {
        if (word > 0 && set->words[word - 1] == 0)
            word = set->holes[set->labels[word - 1]].first;
        if (word == 0)
            return NO_MEMBER;
        bits = set->words[--word];
    }
    return 64 * word + bits_for(bits) - 1;
}

uint64_t successor_set_after(const struct successor_set *set, uint64_t number)
{
    uint64_t word = number / 64;
    uint64_t bits = set->words[word] & ~low_mask((unsigned)(number % 64) + 1);
    if (bits == 0) {
        if (++word < set->word_count && set->words[word] == 0)
            word = set->holes[set->labels[word]].end;
        if (word == set->word_count)
            return NO_MEMBER;
        bits = set->words[word];
    }
    return 64 * word + (uint64_t)__builtin_ctzll(bits);
}
