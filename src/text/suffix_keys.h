// A suffix's key: 64 bits that order suffixes as far as they tell them apart.
//
// Each byte has a part of the keys' range, in the bytes' order and as wide as the byte is common.
// A suffix's key is that of the rest, scaled into its first byte's part, as in arithmetic coding.
// So a smaller suffix never has a greater key, and the keys spread evenly over their range.
#ifndef TEXT_SUFFIX_KEYS_H
#define TEXT_SUFFIX_KEYS_H

#include "base/bits.h"

enum { KEY_WIDTH_BITS = 16 };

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

#endif
