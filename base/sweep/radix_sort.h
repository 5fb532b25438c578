// Sorts records by their first word.
#ifndef BASE_SWEEP_RADIX_SORT_H
#define BASE_SWEEP_RADIX_SORT_H

#include "base/bits.h"
#include "base/memory.h"
#include "base/sweep/word.h"

enum { MOST_DIGIT_BITS = 11 };

SPECIALIZED size_t radix_digit(const uint8_t *record, unsigned shift, size_t mask)
{
    word key;
    memcpy(&key, record, sizeof key);
    return (size_t)(key >> shift) & mask;
}

// Into rising order, by the bits [low_bit, high_bit) of that word.
SPECIALIZED bool radix_sort(void *records, size_t count, size_t size, unsigned low_bit,
                            unsigned high_bit, struct error *error)
{
    uint8_t *spare = memory_new(count, size, error);
    if (spare == NULL)
        return false;
    uint8_t *from = records;
    uint8_t *to = spare;
    unsigned most_bits = (unsigned)min_u64(MOST_DIGIT_BITS, bits_for(count) + 2);
    for (unsigned shift = low_bit, bits; shift < high_bit; shift += bits) {
        bits = (unsigned)divide_up(high_bit - shift, divide_up(high_bit - shift, most_bits));
        size_t digits = (size_t)1 << bits, mask = digits - 1;
        size_t starts[1 << MOST_DIGIT_BITS];
        memset(starts, 0, digits * sizeof *starts);
        for (size_t i = 0; i < count; i++)
            starts[radix_digit(from + i * size, shift, mask)]++;
        for (size_t digit = 0, total = 0; digit < digits; digit++) {
            total += starts[digit];
            starts[digit] = total - starts[digit];
        }
        for (size_t i = 0; i < count; i++)
            memcpy(to + starts[radix_digit(from + i * size, shift, mask)]++ * size, from + i * size,
                   size);
        uint8_t *sorted = to;
        to = from;
        from = sorted;
    }
    if (from == spare)
        memcpy(records, spare, count * size);
    memory_free(spare);
    return true;
}

#endif
