// The BWT's maximal runs in a few bits each, for an index that has no move table to hold them.
#ifndef INDEX_RUN_LIST_H
#define INDEX_RUN_LIST_H

#include "index/bit_codes.h"
#include "index/params.h"

struct run_list {
    const uint8_t *bytes;
    uint64_t bits;
    unsigned symbol_bits;
};

// The section opens with the number of its bits.
enum { RUN_LIST_PREFIX_BYTES = 8 };

static inline uint64_t run_list_bytes(uint64_t bits)
{
    return RUN_LIST_PREFIX_BYTES + packed_bytes(bits, 1);
}

// The run's symbol is a rank.
static inline void run_list_write(struct bit_writer *writer, r2z_run run, unsigned symbol_bits)
{
    bits_give(writer, run.symbol, symbol_bits);
    bits_give(writer, bits_for(run.length), LENGTH_BITS);
    bits_give_digits(writer, run.length);
}

// False if the size is wrong.
static inline bool run_list_view(struct run_list *list, const uint8_t *bytes, uint64_t size,
                                 const struct params *params)
{
    if (size < RUN_LIST_PREFIX_BYTES)
        return false;
    *list = (struct run_list){bytes + RUN_LIST_PREFIX_BYTES, load_le(bytes, 8),
                              params_symbol_bits(params)};
    return size == run_list_bytes(list->bits) && params->r <= list->bits / LENGTH_BITS;
}

// Reads the run at `bit`, which starts at 0. False past the end.
static inline bool run_list_read(const struct run_list *list, uint64_t *bit, r2z_run *run)
{
    if (*bit >= list->bits)
        return false;
    run->symbol = bits_take(list->bytes, bit, list->symbol_bits);
    unsigned length = (unsigned)bits_take(list->bytes, bit, LENGTH_BITS);
    run->length = bits_take_digits(list->bytes, bit, length);
    return true;
}

#endif
