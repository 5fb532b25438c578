// Recomputes checksums.
#include "tests/support/repair.h"

#include <xxhash.h>

enum { HEADER = 64, ENTRY = 56, TRAILER = 32 };

static uint64_t get(const uint8_t *at)
{
    uint64_t value = 0;
    for (int i = 7; i >= 0; i--)
        value = value << 8 | at[i];
    return value;
}

static void put(uint8_t *at, uint64_t value)
{
    for (int i = 0; i < 8; i++)
        at[i] = (uint8_t)(value >> 8 * i);
}

void repair_index(uint8_t *bytes, size_t size)
{
    if (size < HEADER + TRAILER)
        return;
    put(bytes + HEADER - 8, XXH3_64bits(bytes, HEADER - 8));
    uint8_t *trailer = bytes + size - TRAILER;
    if (get(trailer) > (size - HEADER - TRAILER) / ENTRY)
        return;
    uint8_t *table = trailer - get(trailer) * ENTRY;
    for (uint8_t *entry = table; entry < trailer; entry += ENTRY) {
        uint64_t offset = get(entry + 24);
        uint64_t padded = (get(entry + 32) + 63) / 64 * 64;
        if (offset <= size && padded <= size - offset)
            put(entry + 48, XXH3_64bits(bytes + offset, (size_t)padded));
    }
    put(trailer + 16, XXH3_64bits(table, (size_t)(trailer - table) + 16));
}

void repair_parse(uint8_t *bytes, size_t size)
{
    if (size < HEADER + 8)
        return;
    put(bytes + HEADER - 8, XXH3_64bits(bytes, HEADER - 8));
    put(bytes + size - 8, XXH3_64bits(bytes, size - 8));
}
