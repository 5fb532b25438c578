// Numbers of any size in a little-endian bit string, as the links and the runs store them: a
// number's length in bits, and the bits below its highest.
#ifndef INDEX_BIT_CODES_H
#define INDEX_BIT_CODES_H

#include "base/packed.h"

enum { LENGTH_BITS = 6 };

// Reads past the bits that it returns, which a mapped index allows: its table lies behind the last
// section. Widths past 56 give the wrong bits.
static inline uint64_t bits_take(const uint8_t *bytes, uint64_t *bit, unsigned width)
{
    uint64_t value = load_le(bytes + *bit / 8, 8) >> *bit % 8 & ((UINT64_C(1) << width) - 1);
    *bit += width;
    return value;
}

static inline unsigned digits_of(unsigned length)
{
    return length - (length > 0);
}

static inline uint64_t bits_take_digits(const uint8_t *bytes, uint64_t *bit, unsigned length)
{
    return bits_take(bytes, bit, digits_of(length)) | (UINT64_C(1) << length) >> 1;
}

// Appends to bytes that have 8 to spare.
struct bit_writer {
    uint8_t *next;
    uint64_t pending;
    unsigned used; // of the pending bits; fewer than 8
};

// The bits that have been written since `first`.
static inline uint64_t bits_given(const struct bit_writer *writer, const uint8_t *first)
{
    return 8 * (uint64_t)(writer->next - first) + writer->used;
}

// A writer that goes on after so many bits, which another one gave.
static inline struct bit_writer bits_resume(uint8_t *first, uint64_t bits)
{
    unsigned used = (unsigned)(bits % 8);
    return (struct bit_writer){first + bits / 8, used > 0 ? first[bits / 8] : 0, used};
}

// The value fits the width, which is at most 56.
static inline void bits_give(struct bit_writer *writer, uint64_t value, unsigned width)
{
    assert(width <= 56 && value <= low_mask(width));
    writer->pending |= value << writer->used;
    writer->used += width;
    store_le(writer->next, 8, writer->pending);
    writer->next += writer->used / 8;
    writer->pending >>= writer->used / 8 * 8;
    writer->used %= 8;
}

static inline void bits_give_digits(struct bit_writer *writer, uint64_t value)
{
    unsigned digits = digits_of(bits_for(value));
    bits_give(writer, value & low_mask(digits), digits);
}

#endif
