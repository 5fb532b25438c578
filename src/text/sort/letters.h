// Spells the tokens in letters whose suffixes sort as the text that they stand for.
//
// The ends of the strings are the first letters, in order. Any other letter stands for some copies
// of a phrase. Those of one phrase sort thus: the ones that a smaller phrase follows, by rising
// number of copies; then the ones that a greater phrase follows, by falling number.
#ifndef TEXT_SORT_LETTERS_H
#define TEXT_SORT_LETTERS_H

#include "text/pfp/pfp_parse.h"

struct letter {
    uint64_t phrase, copies;
};

struct letters {
    uint64_t strings, count; // `count` includes the strings' ends
    struct letter *items;    // those after the strings' ends
    struct numbers text;     // a letter for each token
};

// `order` is that of so many phrases. The caller frees the items and the text, even if this fails.
bool letters_assign(struct letters *letters, const uint64_t *order, uint64_t phrases,
                    const struct pfp_parse *parse, struct error *error);

static inline struct letter letters_get(const struct letters *letters, uint64_t letter)
{
    return letter < letters->strings ? (struct letter){STRING_END, 1}
                                     : letters->items[letter - letters->strings];
}

#endif
