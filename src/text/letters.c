// Ranks the pieces, and gives a piece that repeats a letter for each way in which it does.
#include "text/letters.h"

#include "base/symbols.h"

// The letters for one copy of a piece, before a smaller piece and before a greater one. They are
// the least and the greatest of its letters, and the same unless the piece repeats.
struct singles {
    uint64_t falling, rising;
};

struct ranked_repeat {
    uint64_t rank;  // of its piece
    uint64_t order; // among that piece's letters
    struct repeat repeat;
};

// The terminator is less than any byte, as the end of a piece would be.
static size_t compared_size(const struct dictionary *dictionary, uint64_t piece)
{
    return piece_size(dictionary, piece) - piece_terminates(dictionary, piece);
}

static void fill_key(const struct dictionary *dictionary, uint64_t piece, uint8_t *key)
{
    memcpy(key, piece_bytes(dictionary, piece),
           (size_t)min_u64(compared_size(dictionary, piece), PIECE_KEY_BYTES));
}

static int compare_pieces(const struct dictionary *dictionary, uint64_t a, uint64_t b)
{
    return symbols_compare_bytes(piece_bytes(dictionary, a), compared_size(dictionary, a),
                                 piece_bytes(dictionary, b), compared_size(dictionary, b));
}

static int compare_repeats(const void *left, const void *right)
{
    const struct ranked_repeat *a = left;
    const struct ranked_repeat *b = right;
    if (a->rank != b->rank)
        return a->rank < b->rank ? -1 : 1;
    return (a->order > b->order) - (a->order < b->order);
}

// Uses `singles` to hold the pieces' ranks.
static void rank_repeats(const struct sequence *sequence, const uint64_t *order, uint64_t pieces,
                         struct singles *singles, struct ranked_repeat *repeats)
{
    for (uint64_t rank = 0; rank < pieces; rank++)
        singles[order[rank]].falling = rank;
    for (uint64_t i = 0; i < sequence->repeat_count; i++) {
        struct repeat repeat = sequence->repeats[i];
        uint64_t rank = singles[numbers_get(sequence->tokens, repeat.token)].falling;
        bool rises = singles[numbers_get(sequence->tokens, repeat.token + 1)].falling > rank;
        repeats[i] = (struct ranked_repeat){rank, rises ? ~repeat.copies : repeat.copies, repeat};
    }
    qsort(repeats, (size_t)sequence->repeat_count, sizeof *repeats, compare_repeats);
}

static uint64_t add_letter(struct letters *letters, uint64_t piece, uint64_t copies)
{
    letters->items[letters->count - letters->strings] = (struct letter){piece, copies};
    return letters->count++;
}

// Leaves each repeat's letter in its `order`.
static void list_letters(struct letters *letters, const uint64_t *order, uint64_t pieces,
                         struct singles *singles, struct ranked_repeat *repeats, uint64_t count)
{
    for (uint64_t rank = 1, i = 0; rank < pieces; rank++) {
        uint64_t piece = order[rank];
        uint64_t first = i;
        singles[piece].falling = add_letter(letters, piece, 1);
        for (uint64_t previous = 1; i < count && repeats[i].rank == rank; i++) {
            if (repeats[i].order != previous)
                add_letter(letters, piece, repeats[i].repeat.copies);
            previous = repeats[i].order;
            repeats[i].order = letters->count - 1;
        }
        singles[piece].rising = i > first ? add_letter(letters, piece, 1) : singles[piece].falling;
    }
}

static void spell(struct numbers text, const struct sequence *sequence,
                  const struct singles *singles, const struct ranked_repeat *repeats)
{
    for (uint64_t i = sequence->count, strings = sequence->strings, next = 0; i-- > 0;) {
        uint64_t piece = numbers_get(sequence->tokens, i);
        if (piece == STRING_END)
            next = --strings;
        else
            next = next > singles[piece].falling ? singles[piece].rising : singles[piece].falling;
        numbers_set(text, i, next);
    }
    for (uint64_t i = 0; i < sequence->repeat_count; i++)
        numbers_set(text, repeats[i].repeat.token, repeats[i].order);
}

bool letters_assign(struct letters *letters, const struct dictionary *dictionary,
                    const struct sequence *sequence, struct error *error)
{
    uint64_t pieces = dictionary->count;
    uint64_t count = sequence->repeat_count;
    *letters = (struct letters){.strings = sequence->strings, .count = sequence->strings};
    uint64_t *order =
        dictionary_order(dictionary, (struct piece_order){fill_key, compare_pieces}, error);
    struct singles *singles = memory_new(pieces, sizeof *singles, error);
    struct ranked_repeat *repeats = memory_new(count, sizeof *repeats, error);
    letters->items = memory_new(pieces + 2 * count, sizeof *letters->items, error);
    bool ok = order != NULL && singles != NULL && repeats != NULL && letters->items != NULL;
    if (ok) {
        rank_repeats(sequence, order, pieces, singles, repeats);
        list_letters(letters, order, pieces, singles, repeats, count);
        bool wide = max_u64(letters->count, sequence->count) >= sequence->narrow_bound;
        ok = numbers_new(&letters->text, sequence->count, wide, error);
    }
    if (ok)
        spell(letters->text, sequence, singles, repeats);
    memory_free(order);
    memory_free(singles);
    memory_free(repeats);
    return ok;
}
