// A text in memory, whose symbols are little-endian integers of one width.
#ifndef BASE_SYMBOLS_H
#define BASE_SYMBOLS_H

#include <stdbool.h>

#include "base/bits.h"

// The least of 1, 2, 4 and 8 bytes that holds these bits.
static inline size_t symbol_bytes(unsigned bits)
{
    return bits <= 8 ? 1 : bits <= 16 ? 2 : bits <= 32 ? 4 : 8;
}

// Symbol i of a caller's text, which is in the machine's byte order.
SPECIALIZED uint64_t symbols_native(const void *symbols, size_t i, size_t width)
{
    uint16_t two;
    uint32_t four;
    uint64_t eight;
    const uint8_t *at = (const uint8_t *)symbols + i * width;
    switch (width) {
    case 1:
        return *at;
    case 2:
        memcpy(&two, at, 2);
        return two;
    case 4:
        memcpy(&four, at, 4);
        return four;
    default:
        memcpy(&eight, at, 8);
        return eight;
    }
}

// Whether a terminal can show it.
static inline bool symbol_is_text(uint64_t symbol)
{
    return symbol <= UINT8_MAX && (symbol >= ' ' || (symbol >= '\t' && symbol <= '\r'));
}

// How many of the next `most` bytes agree before the first that differ.
static inline uint64_t symbols_shared_bytes(const uint8_t *a, const uint8_t *b, uint64_t most)
{
    uint64_t length = 0;
    for (; length + 8 <= most; length += 8) {
        uint64_t difference = load_le(a + length, 8) ^ load_le(b + length, 8);
        if (difference != 0)
            return length + (uint64_t)__builtin_ctzll(difference) / 8;
    }
    while (length < most && a[length] == b[length])
        length++;
    return length;
}

static inline void symbols_reverse(uint8_t *first, uint8_t *end, size_t width)
{
    for (; width == 1 && end - first >= 16; first += 8) {
        end -= 8;
        uint64_t eight = load_le(first, 8);
        store_le(first, 8, __builtin_bswap64(load_le(end, 8)));
        store_le(end, 8, __builtin_bswap64(eight));
    }
    for (; (size_t)(end - first) > width; first += width) {
        end -= width;
        for (size_t i = 0; i < width; i++) {
            uint8_t byte = first[i];
            first[i] = end[i];
            end[i] = byte;
        }
    }
}

#endif
