// Collects tokens, in 32 bits each while the pieces are few enough.
#include "text/sequence.h"

static bool widen(struct sequence *sequence, struct error *error)
{
    struct numbers wide;
    if (!numbers_new(&wide, sequence->count, true, error))
        return false;
    for (uint64_t i = 0; i < sequence->count; i++)
        numbers_set(wide, i, numbers_get(sequence->tokens, i));
    memory_free(sequence->tokens.items);
    sequence->tokens = wide;
    sequence->capacity = sequence->count;
    return true;
}

bool sequence_add(struct sequence *sequence, uint64_t piece, struct error *error)
{
    if (piece >= sequence->narrow_bound && !sequence->tokens.wide && !widen(sequence, error))
        return false;
    if (sequence->count == sequence->capacity) {
        void *items = memory_grow(sequence->tokens.items, &sequence->capacity, sequence->count + 1,
                                  numbers_width(sequence->tokens), error);
        if (items == NULL)
            return false;
        sequence->tokens.items = items;
    }
    numbers_set(sequence->tokens, sequence->count++, piece);
    sequence->strings += piece == STRING_END;
    return true;
}

bool sequence_repeat(struct sequence *sequence, uint64_t copies, struct error *error)
{
    uint64_t token = sequence->count - 1;
    uint64_t count = sequence->repeat_count;
    if (count == 0 || sequence->repeats[count - 1].token != token) {
        struct repeat *repeats = memory_grow(sequence->repeats, &sequence->repeat_capacity,
                                             count + 1, sizeof *repeats, error);
        if (repeats == NULL)
            return false;
        sequence->repeats = repeats;
        repeats[sequence->repeat_count++] = (struct repeat){token, 1};
    }
    sequence->repeats[sequence->repeat_count - 1].copies += copies;
    return true;
}

void sequence_reverse(struct sequence *sequence, uint64_t piece_count)
{
    struct numbers tokens = sequence->tokens;
    uint64_t repeat = 0;
    for (uint64_t first = 0, end = 0; first < sequence->count; first = ++end) {
        while (numbers_get(tokens, end) != STRING_END)
            end++;
        for (uint64_t i = first, j = end; i < j--; i++) {
            uint64_t piece = numbers_get(tokens, i);
            numbers_set(tokens, i, piece_count - numbers_get(tokens, j));
            numbers_set(tokens, j, piece_count - piece);
        }
        for (; repeat < sequence->repeat_count && sequence->repeats[repeat].token < end; repeat++)
            sequence->repeats[repeat].token = first + end - 1 - sequence->repeats[repeat].token;
    }
}

void sequence_free(struct sequence *sequence)
{
    memory_free(sequence->tokens.items);
    memory_free(sequence->repeats);
    *sequence = (struct sequence){0};
}
