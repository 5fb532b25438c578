// From the PFP phrases of a text to its runs. spec/prefix-free-parsing.md has the method.
//
// The phrases are sorted, and then the parse, whose run-length BWT has each copy of a phrase as one
// symbol.
#ifndef TEXT_SORT_PREFIX_FREE_H
#define TEXT_SORT_PREFIX_FREE_H

#include "input/runs.h"
#include "text/pfp/pfp.h"

// Spells the tokens in letters whose suffixes sort as the text that they stand for, and makes the
// BWT of those letters.
//
// Letter 0 is the marker that ends each string. Any other stands for some copies of a phrase. Those
// of one phrase sort thus: the ones that a smaller phrase follows, by rising number of copies; then
// the ones that a greater phrase follows, by falling number. A phrase that never follows itself has
// just one letter.

struct letter {
    uint64_t phrase;
    uint64_t copies : 62;
    enum { ONLY_LETTER, BEFORE_SMALLER, BEFORE_GREATER } slope : 2;
};

// It starts zeroed but for `sort_nested`, which sorts a PFP of the letters as the text's is sorted.
// Its owner frees the items and the runs even after a failure.
struct letters {
    bool (*sort_nested)(struct pfp *, uint64_t, bool, const r2z_monitor *, struct runs *);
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

// The numbers of all the phrases: the empty one, then a single text's first, then the others by
// their bytes. The caller frees them.
uint64_t *phrase_order(const struct dictionary *dictionary, struct team *team);

struct phrase_run {
    union {
        uint64_t phrase;
        // From families_list_runs on: where the phrase ends in the dictionary, and its tail's
        // length.
        struct {
            uint64_t end : 48, tail : 16;
        };
    };
    uint64_t length;
};

// No run spans two buckets. The bucket of a phrase that opens a string is left empty.
struct parse_bwt {
    struct phrase_run *runs;
    uint64_t count, capacity;
    struct range *buckets; // for each phrase, the runs before the suffixes that start with it
};

// The BWT starts zeroed, and is to be freed even if this fails.
bool parse_bwt_build(struct parse_bwt *bwt, struct letters letters, uint64_t phrases,
                     struct team *team);

void parse_bwt_free(struct parse_bwt *bwt);

// Of sorting the phrases of `size` bytes.
struct cost {
    uint64_t time;   // in the bytes that the in-memory sort does meanwhile
    uint64_t memory; // at the peak, with the phrases' own
};
struct cost prefix_free_cost(const struct pfp *pfp, uint64_t size);

// Appends the runs, and uses up the finished PFP.
bool prefix_free_runs(struct pfp *pfp, uint64_t size, bool forward, const r2z_monitor *monitor,
                      struct runs *runs);

#endif
