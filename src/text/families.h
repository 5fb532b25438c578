// A family is the set of phrases that end in one suffix, longer than their tail. With the phrases
// ordered by their bytes from the end, a family is a range, and its first phrase leads it.
#ifndef TEXT_FAMILIES_H
#define TEXT_FAMILIES_H

#include "text/parse_bwt.h"

// Bits for 64 bytes of the dictionary.
struct marks {
    uint64_t leads;  // the suffix that starts here leads a family
    uint64_t starts; // a phrase starts here
    uint64_t starts_before;
};

// A phrase, in the order from the end.
struct ending {
    uint64_t shared;    // the bytes at its end that the next phrase has too, but for a first byte
    uint64_t uses;      // its copies in the text
    uint64_t first_run; // where its part of `runs` starts
};

// What most families need of a phrase, in one place.
struct leader {
    uint64_t end; // in the dictionary
    uint64_t shared, uses;
    uint64_t rank : 48; // in the order from the end
    uint64_t tail : 16;
};

struct families {
    struct marks *marks;
    struct leader *leaders; // for each phrase
    struct ending *endings; // a further entry ends the last part of `runs`
    uint64_t *runs;         // for each phrase, the numbers of its runs in the parse's BWT
};

// The families start zeroed, and are to be freed even if this fails.
bool families_build(struct families *families, const struct dictionary *dictionary,
                    const struct parse_bwt *bwt, struct error *error);

void families_free(struct families *families);

static inline bool families_leads(const struct families *families, uint64_t at)
{
    return families->marks[at / 64].leads >> at % 64 & 1;
}

static inline bool families_starts_phrase(const struct families *families, uint64_t at)
{
    return families->marks[at / 64].starts >> at % 64 & 1;
}

// The phrase that holds a byte of the dictionary.
static inline uint64_t families_phrase(const struct families *families, uint64_t at)
{
    const struct marks *marks = &families->marks[at / 64];
    return marks->starts_before + (uint64_t)__builtin_popcountll(marks->starts << (63 - at % 64));
}

#endif
