// Stores the parameters, and checks that those of a file agree with each other.
#include "index/params.h"

#include "format/header.h"

void params_write(const struct params *params, uint8_t bytes[PARAMS_BYTES])
{
    uint64_t words[PARAMS_COUNT];
    memcpy(words, params, sizeof words);
    for (size_t i = 0; i < PARAMS_COUNT; i++)
        store_le(bytes + 8 * i, 8, words[i]);
}

static bool counts_agree(const struct params *f)
{
    return 1 <= f->sigma && f->sigma <= f->r && f->r <= f->n && f->n < SYMBOLS_BOUND &&
           f->r < ROWS_BOUND && 1 <= f->strings && f->strings <= f->n && f->marker < f->sigma &&
           (f->collection == 1 || (f->collection == 0 && f->strings == 1)) &&
           f->direction <= R2Z_AS_GIVEN && f->value_bits <= 64;
}

static bool table_agrees(const struct params *f)
{
    if (f->rows == 0)
        return (f->splits | f->offset_bits | f->row_bytes | f->interval) == 0;
    if (f->r > f->rows || f->strings > f->rows || f->rows > f->n || f->rows >= ROWS_BOUND ||
        !params_keys_fit(f->sigma, f->rows) || f->splits < 1 || f->splits > R2Z_MAX_SPLITS)
        return false;
    if (f->offset_bits < 1 || f->offset_bits > 48 || f->interval < 1 ||
        f->interval >= SYMBOLS_BOUND ||
        divide_up(f->n, low_mask((unsigned)f->offset_bits)) > f->rows ||
        divide_up(f->n, f->interval) > (UINT64_C(1) << 40))
        return false;
    if (f->row_bytes == 16)
        return f->offset_bits + params_row_bits(f) <= 64;
    // One bit more for a single row, so that no shift is by 64.
    return f->row_bytes == 8 &&
           2 * f->offset_bits + params_symbol_bits(f) + max_u64(params_row_bits(f), 1) <= 64;
}

bool params_read(struct params *params, const uint8_t bytes[PARAMS_BYTES])
{
    uint64_t words[PARAMS_COUNT];
    for (size_t i = 0; i < PARAMS_COUNT; i++)
        words[i] = load_le(bytes + 8 * i, 8);
    memcpy(params, words, sizeof words);
    return counts_agree(params) && table_agrees(params);
}

r2z_info params_info(const struct params *params, bool both_strands)
{
    return (r2z_info){.n = params->n,
                      .r = params->r,
                      .sigma = params->sigma,
                      .strings = params->strings >> both_strands,
                      .length = params_length(params) >> both_strands,
                      .rows = params->rows,
                      .splits = params->splits,
                      .version = FORMAT_VERSION,
                      .direction = (r2z_direction)params->direction,
                      .collection = params->collection,
                      .both_strands = both_strands};
}
