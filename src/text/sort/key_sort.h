// Sorts suffixes of the dictionary by their keys, only as far as the runs need: neighbours that add
// to one run may stay in any order.
//
// A suffix's key has 64 bits, which order suffixes as far as they tell them apart. Each byte has a
// part of the keys' range, in the bytes' order and as wide as the byte is common. A suffix's key is
// that of the rest, scaled into its first byte's part, as in arithmetic coding. So a smaller suffix
// never has a greater key, and the keys spread evenly over their range.
#ifndef TEXT_SORT_KEY_SORT_H
#define TEXT_SORT_KEY_SORT_H

#include "base/threads.h"

enum { KEY_WIDTH_BITS = 16, KEY_DIGIT_BITS = 11 };

struct key_code {
    uint64_t start[256];
    uint32_t width[256]; // in 2^-KEY_WIDTH_BITS of the range
};

// The widths follow a sample of the bytes. Every byte value gets a part.
void key_code_fit(struct key_code *code, const uint8_t *bytes, uint64_t size);

// The key of the empty suffix is 0.
SPECIALIZED uint64_t key_prepend(const struct key_code *code, uint8_t byte, uint64_t rest)
{
    return code->start[byte] + (rest >> KEY_WIDTH_BITS) * code->width[byte];
}

// A suffix of the dictionary, with what it adds to the BWT if that is one short run.
struct keyed_suffix {
    uint64_t key;
    uint64_t tag; // from the top: where it starts, the run's length, and its byte
};

enum { KEYED_RUN_BITS = 24, KEYED_LONGEST_RUN = UINT16_MAX };
#define KEYED_START_BOUND (UINT64_C(1) << 38) // and so no dictionary is larger

// With a `length` of 0, the suffix has to be looked up.
SPECIALIZED uint64_t keyed_tag(uint64_t start, uint64_t length, uint8_t byte)
{
    assert(start < KEYED_START_BOUND && length <= KEYED_LONGEST_RUN);
    return start << KEYED_RUN_BITS | length << 8 | byte;
}

SPECIALIZED uint64_t keyed_start(struct keyed_suffix suffix)
{
    return suffix.tag >> KEYED_RUN_BITS;
}

SPECIALIZED uint16_t keyed_length(struct keyed_suffix suffix)
{
    return (uint16_t)(suffix.tag >> 8);
}

SPECIALIZED uint8_t keyed_byte(struct keyed_suffix suffix)
{
    return (uint8_t)suffix.tag;
}

// One thread's. The caller fills the first three fields.
struct key_sorter {
    const uint8_t *bytes;
    uint64_t size;      // a suffix that reaches this is smaller than any that goes on
    uint64_t allowance; // of work on equal keys, in about nanoseconds; sorting uses it up

    struct keyed_suffix *spare;
    size_t spare_count;
    uint32_t places[2][1 << KEY_DIGIT_BITS];
};

// Makes room for sorting up to `most` suffixes at a time. Free `spare` even after a failure.
bool key_sorter_open(struct key_sorter *sorter, uint64_t most, struct error *error);

// It spoils the keys. False if the allowance has run out.
bool key_sort(struct key_sorter *sorter, struct keyed_suffix *suffixes, size_t count);

#endif
