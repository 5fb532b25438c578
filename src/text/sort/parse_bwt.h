// The run-length BWT of PFP's parse, with each copy of a phrase as one symbol.
#ifndef TEXT_SORT_PARSE_BWT_H
#define TEXT_SORT_PARSE_BWT_H

#include "text/pfp/pfp.h"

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

// The runs that stand before the suffixes that start with one phrase.
struct phrase_bucket {
    uint64_t first, end;
};

// No run spans two buckets. The bucket of a phrase that opens a string is left empty.
struct parse_bwt {
    struct phrase_run *runs;
    uint64_t count, capacity;
    struct phrase_bucket *buckets; // for each phrase
};

// It takes what letters_sort does. The BWT starts zeroed, and is to be freed even if this fails.
bool parse_bwt_build(struct parse_bwt *bwt, struct pfp *pfp, const uint64_t *order, bool forward,
                     struct team *team);

void parse_bwt_free(struct parse_bwt *bwt);

#endif
