// Collects tokens, in 32 bits each while the phrases are few enough.
#include "text/pfp/pfp_parse.h"

static bool widen(struct pfp_parse *parse, struct error *error)
{
    struct numbers wide;
    if (!numbers_new(&wide, parse->count, true, error))
        return false;
    for (uint64_t i = 0; i < parse->count; i++)
        numbers_set(wide, i, numbers_get(parse->tokens, i));
    memory_free(parse->tokens.items);
    parse->tokens = wide;
    parse->capacity = parse->count;
    return true;
}

bool pfp_parse_add(struct pfp_parse *parse, uint64_t phrase, struct error *error)
{
    if (phrase >= parse->narrow_bound && !parse->tokens.wide && !widen(parse, error))
        return false;
    if (parse->count == parse->capacity) {
        void *items = memory_grow(parse->tokens.items, &parse->capacity, parse->count + 1,
                                  numbers_width(parse->tokens), error);
        if (items == NULL)
            return false;
        parse->tokens.items = items;
    }
    numbers_set(parse->tokens, parse->count++, phrase);
    parse->strings += phrase == STRING_END;
    return true;
}

bool pfp_parse_repeat(struct pfp_parse *parse, uint64_t copies, struct error *error)
{
    uint64_t token = parse->count - 1;
    uint64_t count = parse->repeat_count;
    if (count == 0 || parse->repeats[count - 1].token != token) {
        struct repeat *repeats =
            memory_grow(parse->repeats, &parse->repeat_capacity, count + 1, sizeof *repeats, error);
        if (repeats == NULL)
            return false;
        parse->repeats = repeats;
        repeats[parse->repeat_count++] = (struct repeat){token, 1};
    }
    parse->repeats[parse->repeat_count - 1].copies += copies;
    return true;
}

void pfp_parse_reverse(struct pfp_parse *parse, uint64_t phrase_count)
{
    struct numbers tokens = parse->tokens;
    uint64_t repeat = 0;
    for (uint64_t first = 0, end = 0; first < parse->count; first = ++end) {
        while (numbers_get(tokens, end) != STRING_END)
            end++;
        for (uint64_t i = first, j = end; i < j--; i++) {
            uint64_t phrase = numbers_get(tokens, i);
            numbers_set(tokens, i, phrase_count - numbers_get(tokens, j));
            numbers_set(tokens, j, phrase_count - phrase);
        }
        for (; repeat < parse->repeat_count && parse->repeats[repeat].token < end; repeat++)
            parse->repeats[repeat].token = first + end - 1 - parse->repeats[repeat].token;
    }
}

void pfp_parse_free(struct pfp_parse *parse)
{
    memory_free(parse->tokens.items);
    memory_free(parse->repeats);
    *parse = (struct pfp_parse){0};
}
