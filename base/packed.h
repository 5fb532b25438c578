// Arrays of integers of 0 to 64 bits, packed into little-endian words from the low bit up.
#ifndef BASE_PACKED_H
#define BASE_PACKED_H

#include "base/bits.h"
#include "base/memory.h"

struct packed {
    uint8_t *bytes; // read-only where it points into a mapped file
    uint64_t count;
    unsigned width;
};

// The words that the values fill, and spare ones so that any value is read as two whole words.
static inline uint64_t packed_bytes(uint64_t count, unsigned width)
{
    return 8 * (count * width / 64 + 2);
}

static inline uint64_t bits_get(const uint8_t *bytes, uint64_t bit, unsigned width)
{
    const uint8_t *word = bytes + bit / 64 * 8;
    unsigned shift = (unsigned)(bit % 64);
    return (load_le(word, 8) >> shift | load_le(word + 8, 8) << 1 << (63 - shift)) &
           low_mask(width);
}

// The bits must still be zero.
static inline void bits_put(uint8_t *bytes, uint64_t bit, uint64_t value)
{
    uint8_t *word = bytes + bit / 64 * 8;
    unsigned shift = (unsigned)(bit % 64);
    store_le(word, 8, load_le(word, 8) | value << shift);
    store_le(word + 8, 8, load_le(word + 8, 8) | value >> 1 >> (63 - shift));
}

static inline uint64_t packed_get(const struct packed *array, uint64_t i)
{
    return bits_get(array->bytes, i * array->width, array->width);
}

// Each entry is put once.
static inline void packed_put(struct packed *array, uint64_t i, uint64_t value)
{
    assert(i < array->count && value <= low_mask(array->width) && packed_get(array, i) == 0);
    bits_put(array->bytes, i * array->width, value);
}

static inline void packed_prefetch(const struct packed *array, uint64_t i)
{
    __builtin_prefetch(array->bytes + i * array->width / 8);
}

// Gives an array whose count and width are set its zeroed bytes; the caller frees them.
static inline bool packed_allocate(struct packed *array, struct error *error)
{
    return MEMORY_NEW(array->bytes, packed_bytes(array->count, array->width), error);
}

#endif
