// The move table, which is Nishimoto and Tabei's move structure: LF, or FL in a forward index, in
// rows. A row is a run or part of a run, and its head is its first position.
//
// A row holds its symbol, its length and the place of its head's image. The image of
// any other position is that place plus the offset, carried over the ends of rows.
#ifndef INDEX_MOVE_TABLE_H
#define INDEX_MOVE_TABLE_H

#include "index/params.h"

// A position of the BWT.
struct place {
    uint64_t row, offset;
};

struct move {
    uint64_t symbol, length;
    struct place to;
};

struct move_table {
    uint8_t *bytes; // read-only where it points into a mapped file
    uint64_t rows;
    uint64_t offset_mask, symbol_mask;
    unsigned offset_bits, row_shift;
    bool two_words;
};

static inline struct move_table table_view(const struct params *params, const uint8_t *bytes)
{
    unsigned offset_bits = (unsigned)params->offset_bits;
    return (struct move_table){.bytes = (uint8_t *)bytes,
                               .rows = params->rows,
                               .offset_mask = low_mask(offset_bits),
                               .symbol_mask = low_mask(params_symbol_bits(params)),
                               .offset_bits = offset_bits,
                               .row_shift = 2 * offset_bits + params_symbol_bits(params),
                               .two_words = params->row_bytes == 16};
}

// In the functions that take `one_word`, a constant true promises 8-byte rows and spares the test.
SPECIALIZED uint8_t *table_address(const struct move_table *table, uint64_t row, bool one_word)
{
    return table->bytes + row * (one_word || !table->two_words ? 8 : 16);
}

SPECIALIZED struct move table_read(const struct move_table *table, uint64_t row, bool one_word)
{
    const uint8_t *at = table_address(table, row, one_word);
    uint64_t word = load_le(at, 8);
    uint64_t rest = word >> table->offset_bits;
    if (one_word || !table->two_words)
        return (struct move){rest >> table->offset_bits & table->symbol_mask,
                             word & table->offset_mask,
                             {word >> table->row_shift, rest & table->offset_mask}};
    uint64_t to = load_le(at + 8, 8);
    return (struct move){rest & table->symbol_mask,
                         word & table->offset_mask,
                         {to >> table->offset_bits, to & table->offset_mask}};
}

SPECIALIZED struct move table_get(const struct move_table *table, uint64_t row)
{
    return table_read(table, row, false);
}

// A place as one number, as checkpoints and two-word rows store it.
static inline uint64_t table_pack_place(const struct move_table *table, struct place place)
{
    return place.row << table->offset_bits | place.offset;
}

static inline struct place table_unpack_place(const struct move_table *table, uint64_t number)
{
    return (struct place){number >> table->offset_bits, number & table->offset_mask};
}

static inline void table_put(struct move_table *table, uint64_t row, struct move move)
{
    uint8_t *at = table_address(table, row, false);
    unsigned bits = table->offset_bits;
    if (table->two_words) {
        store_le(at, 8, move.length | move.symbol << bits);
        store_le(at + 8, 8, table_pack_place(table, move.to));
    } else {
        store_le(at, 8,
                 move.length | move.to.offset << bits | move.symbol << 2 * bits |
                     move.to.row << table->row_shift);
    }
}

// Carries an offset over the ends of rows. A false table that leads outside itself gives row 0.
SPECIALIZED struct place table_settle(const struct move_table *table, struct place place,
                                      bool one_word)
{
    for (;; place.row++) {
        if (UNLIKELY(place.row >= table->rows))
            return (struct place){0, 0};
        uint64_t length = table_read(table, place.row, one_word).length;
        if (place.offset < length)
            return place;
        place.offset -= length;
    }
}

// The image of a place, before it is settled. Its row is requested from memory.
SPECIALIZED struct place table_aim(const struct move_table *table, struct place place,
                                   bool one_word)
{
    struct place to = table_read(table, place.row, one_word).to;
    __builtin_prefetch(table_address(table, min_u64(to.row, table->rows), one_word));
    return (struct place){to.row, to.offset + place.offset};
}

SPECIALIZED struct place table_step(const struct move_table *table, struct place place,
                                    bool one_word)
{
    return table_settle(table, table_aim(table, place, one_word), one_word);
}

#endif
