// The parameters of an index, from which the shape of every section follows.
#ifndef INDEX_PARAMS_H
#define INDEX_PARAMS_H

#include "base/bits.h"
#include "base/error.h"

// In the order of the file's "figures" section.
struct params {
    uint64_t n, r, sigma, strings;
    uint64_t rows; // 0 without a move table, as are the splits and the last three
    uint64_t splits;
    uint64_t direction; // an r2z_direction
    uint64_t collection;
    uint64_t marker;      // the end marker's rank among the symbols
    uint64_t value_bits;  // of a symbol's original value
    uint64_t offset_bits; // of a row's length, and of an offset in a row
    uint64_t row_bytes;   // 8 or 16
    uint64_t interval;    // between checkpoints
};

enum { PARAMS_COUNT = sizeof(struct params) / sizeof(uint64_t), PARAMS_BYTES = 8 * PARAMS_COUNT };

static inline bool params_forward(const struct params *params)
{
    return params->direction == R2Z_FORWARD;
}

static inline bool params_has_table(const struct params *params)
{
    return params->rows > 0;
}

// The number of symbols in S, which inside the library includes any second strands.
static inline uint64_t params_length(const struct params *params)
{
    return params->n - !params->collection;
}

static inline unsigned params_row_bits(const struct params *params)
{
    return bits_for(params->rows - 1);
}

static inline unsigned params_symbol_bits(const struct params *params)
{
    return bits_for(params->sigma - 1);
}

// Of each entry in the open/close arrays.
static inline unsigned params_open_close_bytes(const struct params *params)
{
    return params->offset_bits <= 16 ? 2 : params->offset_bits <= 32 ? 4 : 8;
}

// Whether the hot loops may assume 8-byte rows, 16-bit offsets and 32-bit row numbers.
static inline bool params_compact(const struct params *params)
{
    return params->row_bytes == 8 && params->offset_bits <= 16 && params->rows <= UINT32_MAX;
}

// The keys of section "f-order" are symbol * rows + row, and must stay below 2^63.
static inline bool params_keys_fit(uint64_t sigma, uint64_t rows)
{
    return rows > 0 && sigma <= (UINT64_C(1) << 63) / rows;
}

void params_write(const struct params *params, uint8_t bytes[PARAMS_BYTES]);

// False if the numbers cannot describe an index.
bool params_read(struct params *params, const uint8_t bytes[PARAMS_BYTES]);

// Fills what follows from these alone.
r2z_info params_info(const struct params *params, bool both_strands);

#endif
