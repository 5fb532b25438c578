// A family is the set of phrases that end in one suffix, longer than their tail. With the phrases
// ordered by their bytes from the end, a family is a range, and its first phrase leads it.
#ifndef TEXT_SORT_FAMILIES_H
#define TEXT_SORT_FAMILIES_H

#include "text/sort/prefix_free.h"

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
    uint64_t end;                    // in the dictionary
    uint64_t leads_start, leads_end; // the suffixes that start here lead families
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

// The families start zeroed, and are to be freed even if either call fails. `order` is that of the
// reversed dictionary's phrases.
bool families_find(struct families *families, const struct dictionary *dictionary,
                   const uint64_t *order, struct error *error);

// Gives each of so many phrases its uses and its runs, and each run its phrase's end.
bool families_list_runs(struct families *families, uint64_t phrases, struct parse_bwt *bwt,
                        struct error *error);

void families_free(struct families *families);

// The family of one of a leader's suffixes.
struct family {
    const struct ending *last;
    uint64_t uses;
    uint64_t within; // the bytes that all its phrases share
    uint64_t beyond; // those that the last shares with the next phrase
};

// The leader alone.
SPECIALIZED struct family family_of_leader(const struct families *families,
                                           const struct leader *leader)
{
    return (struct family){&families->endings[leader->rank], leader->uses, UINT64_MAX,
                           leader->shared};
}

// Makes it the family of a suffix that is no longer than the one before.
SPECIALIZED void family_grow(struct family *family, uint64_t length)
{
    while (family->beyond >= length) {
        family->within = min_u64(family->within, family->beyond);
        family->last++;
        family->uses += family->last->uses;
        family->beyond = family->last->shared;
    }
}

// Whether the same byte stands before the suffix in all its phrases.
SPECIALIZED bool family_is_uniform(const struct family *family, uint64_t length)
{
    return family->within > length;
}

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
