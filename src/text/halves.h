// The dictionary's suffixes in order. Two threads can each sort one half of the dictionary, and the
// suffixes that lead families are then merged as they are needed.
#ifndef TEXT_HALVES_H
#define TEXT_HALVES_H

#include "text/families.h"

enum { LOWER, UPPER };

// It ends where a phrase does, or before a single text's terminator.
struct half {
    uint64_t start, size;    // in the dictionary
    struct numbers suffixes; // counted from `start`
};

struct halves {
    const uint8_t *bytes;
    size_t longest_phrase;
    struct half half[2]; // the lower may be empty
};

// Gives the lower half the phrases that fit in `most` bytes, or none if merging could be slow. The
// halves start zeroed, and are freed even after a failure.
bool halves_open(struct halves *halves, const struct dictionary *dictionary, uint64_t most,
                 uint64_t narrow_bound, struct error *error);

bool halves_sort(const struct halves *halves, unsigned which, struct error *error);

void halves_free(struct halves *halves);

static inline uint64_t halves_size(const struct halves *halves)
{
    return halves->half[LOWER].size + halves->half[UPPER].size;
}

// A point in the merged order: the suffixes of each half that come before it.
struct ranks {
    uint64_t of[2];
};

// A later point, at most `share` suffixes of each half further on.
struct ranks halves_advance(const struct halves *halves, struct ranks from, uint64_t share);

// The suffixes before the point are lost.
void halves_give_back(const struct halves *halves, struct ranks done);

enum { LEADS_AT_ONCE = 128 };

// Reads the suffixes that lead families, between two points.
struct lead_reader {
    struct ranks next, end;
    struct leads {
        size_t taken, count;
        uint64_t starts[LEADS_AT_ONCE];
    } ready[2];
};

// Gives the starts of up to LEADS_AT_ONCE more, and returns their number: 0 at the end.
size_t halves_read_leads(const struct halves *halves, const struct families *families,
                         struct lead_reader *reader, uint64_t *starts);

#endif
