// Gives each phrase a letter, and one that repeats a letter for each way in which it does.
#include "text/sort/letters.h"

// The letters for one copy of a phrase, before a smaller phrase and before a greater one. They are
// the least and the greatest of its letters, and the same unless the phrase repeats.
struct singles {
    union {
        uint64_t rank; // of the phrase, until the letters are listed
        uint64_t falling;
    };
    uint64_t rising;
};

struct ranked_repeat {
    uint64_t rank; // of its phrase
    union {
        uint64_t order; // among that phrase's letters, until they are listed
        uint64_t letter;
    };
    struct repeat repeat;
};

static int compare_repeats(const void *left, const void *right)
{
    const struct ranked_repeat *a = left;
    const struct ranked_repeat *b = right;
    if (a->rank != b->rank)
        return a->rank < b->rank ? -1 : 1;
    return (a->order > b->order) - (a->order < b->order);
}

static void rank_repeats(const struct pfp_parse *parse, const uint64_t *order, uint64_t phrases,
                         struct singles *singles, struct ranked_repeat *repeats)
{
    for (uint64_t rank = 0; rank < phrases; rank++)
        singles[order[rank]].rank = rank;
    for (uint64_t i = 0; i < parse->repeat_count; i++) {
        struct repeat repeat = parse->repeats[i];
        uint64_t rank = singles[numbers_get(parse->tokens, repeat.token)].rank;
        bool rises = singles[numbers_get(parse->tokens, repeat.token + 1)].rank > rank;
        repeats[i] = (struct ranked_repeat){rank, {rises ? ~repeat.copies : repeat.copies}, repeat};
    }
    qsort(repeats, (size_t)parse->repeat_count, sizeof *repeats, compare_repeats);
}

static uint64_t add_letter(struct letters *letters, uint64_t phrase, uint64_t copies)
{
    letters->items[letters->count - letters->strings] = (struct letter){phrase, copies};
    return letters->count++;
}

static void list_letters(struct letters *letters, const uint64_t *order, uint64_t phrases,
                         struct singles *singles, struct ranked_repeat *repeats, uint64_t count)
{
    for (uint64_t rank = 1, i = 0; rank < phrases; rank++) {
        uint64_t phrase = order[rank];
        uint64_t first = i;
        singles[phrase].falling = add_letter(letters, phrase, 1);
        for (uint64_t previous = 1; i < count && repeats[i].rank == rank; i++) {
            if (repeats[i].order != previous)
                add_letter(letters, phrase, repeats[i].repeat.copies);
            previous = repeats[i].order;
            repeats[i].letter = letters->count - 1;
        }
        singles[phrase].rising =
            i > first ? add_letter(letters, phrase, 1) : singles[phrase].falling;
    }
}

static void spell(struct numbers text, const struct pfp_parse *parse, const struct singles *singles,
                  const struct ranked_repeat *repeats)
{
    for (uint64_t i = parse->count, strings = parse->strings, next = 0; i-- > 0;) {
        uint64_t phrase = numbers_get(parse->tokens, i);
        if (phrase == STRING_END)
            next = --strings;
        else
            next =
                next > singles[phrase].falling ? singles[phrase].rising : singles[phrase].falling;
        numbers_set(text, i, next);
    }
    for (uint64_t i = 0; i < parse->repeat_count; i++)
        numbers_set(text, repeats[i].repeat.token, repeats[i].letter);
}

bool letters_assign(struct letters *letters, const uint64_t *order, uint64_t phrases,
                    const struct pfp_parse *parse, struct error *error)
{
    uint64_t count = parse->repeat_count;
    *letters = (struct letters){.strings = parse->strings, .count = parse->strings};
    struct singles *singles = memory_new(phrases, sizeof *singles, error);
    struct ranked_repeat *repeats = memory_new(count, sizeof *repeats, error);
    letters->items = memory_new(phrases + 2 * count, sizeof *letters->items, error);
    bool ok = singles != NULL && repeats != NULL && letters->items != NULL;
    if (ok) {
        rank_repeats(parse, order, phrases, singles, repeats);
        list_letters(letters, order, phrases, singles, repeats, count);
        bool wide = max_u64(letters->count, parse->count) >= parse->narrow_bound;
        ok = numbers_new(&letters->text, parse->count, wide, error);
    }
    if (ok)
        spell(letters->text, parse, singles, repeats);
    memory_free(singles);
    memory_free(repeats);
    return ok;
}
