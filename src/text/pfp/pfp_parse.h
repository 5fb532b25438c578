// PFP's parse: the text's phrases in order. A token stands for a phrase and all its copies right
// after it.
#ifndef TEXT_PFP_PFP_PARSE_H
#define TEXT_PFP_PFP_PARSE_H

#include "text/pfp/dictionary.h"
#include "text/pfp/numbers.h"

// A token that stands for more than one copy.
struct repeat {
    uint64_t token, copies;
};

// It starts zeroed, but for `narrow_bound`.
struct pfp_parse {
    uint64_t narrow_bound;
    struct numbers tokens; // their phrases; each string's are followed by STRING_END
    uint64_t count, capacity;
    struct repeat *repeats; // in order of token, until the parse is reversed
    uint64_t repeat_count, repeat_capacity;
    uint64_t strings;
};

bool pfp_parse_add(struct pfp_parse *parse, uint64_t phrase, struct error *error);

// Adds copies to the last token.
bool pfp_parse_repeat(struct pfp_parse *parse, uint64_t copies, struct error *error);

// Reverses each string in place, and renumbers the phrases as dictionary_reverse does.
void pfp_parse_reverse(struct pfp_parse *parse, uint64_t phrase_count);

void pfp_parse_free(struct pfp_parse *parse);

#endif
