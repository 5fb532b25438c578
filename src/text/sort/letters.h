// Spells the tokens in letters whose suffixes sort as the text that they stand for, and makes the
// BWT of those letters.
//
// Letter 0 is the marker that ends each string. Any other stands for some copies of a phrase. Those
// of one phrase sort thus: the ones that a smaller phrase follows, by rising number of copies; then
// the ones that a greater phrase follows, by falling number. A phrase that never follows itself has
// just one letter.
#ifndef TEXT_SORT_LETTERS_H
#define TEXT_SORT_LETTERS_H

#include "input/runs.h"
#include "text/pfp/pfp.h"

struct letter {
    uint64_t phrase;
    uint64_t copies : 62;
    enum { ONLY_LETTER, BEFORE_SMALLER, BEFORE_GREATER } slope : 2;
};

// It starts zeroed, and its owner frees the items and the runs even after a failure.
struct letters {
    struct letter *items;
    uint64_t count;
    struct runs runs;
};

// With one letter in s a trigger, a nested parse has size / s tokens. Its dictionary has about s
// letters for each distinct one, since each brings a new phrase. This s makes the sum least.
uint64_t letters_spacing(uint64_t size, uint64_t distinct);

// `order` is that of the dictionary's phrases. Unless the text is taken `forward`, the dictionary
// has been reversed. Frees the parse.
bool letters_sort(struct letters *letters, struct pfp *pfp, const uint64_t *order, bool forward,
                  struct team *team);

#endif
