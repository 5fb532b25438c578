// Collects tokens, in 32 bits each while their codes are small enough.
#include "text/pfp/pfp_parse.h"

bool pfp_parse_init(struct pfp_parse *parse, uint64_t narrow_bound, struct error *error)
{
    *parse = (struct pfp_parse){.narrow_bound = narrow_bound};
    return dictionary_init(&parse->repeats, true, 1, error);
}

static bool widen(struct pfp_parse *parse, struct error *error)
{
    struct numbers wide;
    if (!numbers_new(&wide, parse->count, true, error))
        return false;
    for (uint64_t i = 0; i < parse->count; i++)
        numbers_set(wide, i, numbers_get(parse->codes, i));
    memory_free(parse->codes.items);
    parse->codes = wide;
    parse->capacity = parse->count;
    return true;
}

bool pfp_parse_reserve(struct pfp_parse *parse, uint64_t code, struct error *error)
{
    return (code < parse->narrow_bound || parse->codes.wide || widen(parse, error)) &&
           memory_grow(&parse->codes.items, &parse->capacity, parse->count + 1,
                       numbers_width(parse->codes), error);
}

bool pfp_parse_repeat(struct pfp_parse *parse, uint64_t copies, struct error *error)
{
    struct token token = pfp_parse_token(parse, numbers_get(parse->codes, parse->count - 1));
    token.copies += copies;
    struct candidate repeat = {.bytes = (const uint8_t *)&token, .size = sizeof token};
    dictionary_look_up(&parse->repeats, &repeat, 1);
    if (!dictionary_add(&parse->repeats, &repeat, error) ||
        !pfp_parse_reserve(parse, 2 * repeat.number + 1, error))
        return false;
    numbers_set(parse->codes, parse->count - 1, 2 * repeat.number + 1);
    return true;
}

void pfp_parse_free(struct pfp_parse *parse)
{
    memory_free(parse->codes.items);
    dictionary_free(&parse->repeats);
    *parse = (struct pfp_parse){0};
}
