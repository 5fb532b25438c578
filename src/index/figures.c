// Stores the figures, and checks that those of a file agree with each other.
#include "index/figures.h"

#include "format/bounds.h"
#include "format/header.h"

void figures_write(const struct figures *figures, uint8_t bytes[FIGURES_BYTES])
{
    uint64_t words[FIGURES_COUNT];
    memcpy(words, figures, sizeof words);
    for (size_t i = 0; i < FIGURES_COUNT; i++)
        store_le(bytes + 8 * i, 8, words[i]);
}

static bool counts_agree(const struct figures *f)
{
    return 1 <= f->sigma && f->sigma <= f->r && f->r <= f->rows && f->rows <= f->n &&
           f->n < SYMBOLS_BOUND && f->rows < ROWS_BOUND && figures_keys_fit(f->sigma, f->rows) &&
           1 <= f->strings && f->strings <= f->rows && f->marker < f->sigma &&
           (f->collection == 1 || (f->collection == 0 && f->strings == 1)) && 1 <= f->splits &&
           f->splits <= R2Z_MAX_SPLITS && f->direction <= R2Z_AS_GIVEN;
}

static bool widths_agree(const struct figures *f)
{
    if (f->value_bits > 64 || f->offset_bits < 1 || f->offset_bits > 48 || f->interval < 1 ||
        f->interval >= SYMBOLS_BOUND ||
        divide_up(f->n, low_mask((unsigned)f->offset_bits)) > f->rows ||
        divide_up(f->n, f->interval) > (UINT64_C(1) << 40))
        return false;
    if (f->row_bytes == 16)
        return f->offset_bits + figures_row_bits(f) <= 64;
    // One bit more for a single row, so that no shift is by 64.
    return f->row_bytes == 8 &&
           2 * f->offset_bits + figures_symbol_bits(f) + max_u64(figures_row_bits(f), 1) <= 64;
}

bool figures_read(struct figures *figures, const uint8_t bytes[FIGURES_BYTES])
{
    uint64_t words[FIGURES_COUNT];
    for (size_t i = 0; i < FIGURES_COUNT; i++)
        words[i] = load_le(bytes + 8 * i, 8);
    memcpy(figures, words, sizeof words);
    return counts_agree(figures) && widths_agree(figures);
}

r2z_info figures_info(const struct figures *figures)
{
    return (r2z_info){.n = figures->n,
                      .r = figures->r,
                      .sigma = figures->sigma,
                      .strings = figures->strings,
                      .length = figures_length(figures),
                      .rows = figures->rows,
                      .splits = figures->splits,
                      .version = FORMAT_VERSION,
                      .direction = (r2z_direction)figures->direction,
                      .collection = figures->collection};
}
