// PFP's parse: the text's phrases in order. A token stands for a phrase and all its copies right
// after it.
#ifndef TEXT_PFP_PFP_PARSE_H
#define TEXT_PFP_PFP_PARSE_H

#include "text/pfp/dictionary.h"
#include "text/pfp/numbers.h"

struct token {
    uint64_t phrase, copies;
};

// A token is stored as a code: 2p for one copy of phrase p, and 2k + 1 for repeat k. Each string's
// tokens are followed by one of STRING_END, whose code is 0.
struct pfp_parse {
    uint64_t narrow_bound;
    struct numbers codes;
    uint64_t count, capacity;
    struct dictionary repeats; // the distinct tokens of several copies, each as the struct's bytes
    uint64_t strings;
};

// The parse is to be freed even if this fails.
bool pfp_parse_init(struct pfp_parse *parse, uint64_t narrow_bound, struct error *error);

// Makes room for one more code, which may be this large.
bool pfp_parse_reserve(struct pfp_parse *parse, uint64_t code, struct error *error);

static inline bool pfp_parse_add(struct pfp_parse *parse, uint64_t phrase, struct error *error)
{
    if (UNLIKELY(parse->count == parse->capacity || 2 * phrase >= parse->narrow_bound) &&
        !pfp_parse_reserve(parse, 2 * phrase, error))
        return false;
    numbers_set(parse->codes, parse->count++, 2 * phrase);
    parse->strings += phrase == STRING_END;
    return true;
}

// Adds copies to the last token.
bool pfp_parse_repeat(struct pfp_parse *parse, uint64_t copies, struct error *error);

static inline struct token pfp_parse_token(const struct pfp_parse *parse, uint64_t code)
{
    struct token token = {code / 2, 1};
    if (code % 2 == 1)
        memcpy(&token, phrase_bytes(&parse->repeats, code / 2), sizeof token);
    return token;
}

void pfp_parse_free(struct pfp_parse *parse);

#endif
