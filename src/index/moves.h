// The move table: LF, or FL in a forward index, as one row for each piece of a run.
//
// A row holds its symbol, its length and the place of its first position's image. The image of
// any other position is that place plus the offset, carried over the ends of rows.
#ifndef INDEX_MOVES_H
#define INDEX_MOVES_H

#include "index/figures.h"

// A position of the BWT.
struct place {
    uint64_t row, offset;
};

struct move {
    uint64_t symbol, length;
    struct place to;
};

struct moves {
    uint8_t *bytes; // read-only where it points into a mapped file
    uint64_t rows;
    uint64_t offset_mask, symbol_mask;
    unsigned offset_bits, row_shift;
    bool wide;
};

static inline struct moves moves_view(const struct figures *figures, const uint8_t *bytes)
{
    unsigned offset_bits = (unsigned)figures->offset_bits;
    return (struct moves){.bytes = (uint8_t *)bytes,
                          .rows = figures->rows,
                          .offset_mask = low_mask(offset_bits),
                          .symbol_mask = low_mask(figures_symbol_bits(figures)),
                          .offset_bits = offset_bits,
                          .row_shift = 2 * offset_bits + figures_symbol_bits(figures),
                          .wide = figures->row_bytes == 16};
}

// In the functions that take `narrow`, a constant true promises 8-byte rows and spares the test.
SPECIALIZED uint8_t *moves_address(const struct moves *moves, uint64_t row, bool narrow)
{
    return moves->bytes + row * (narrow || !moves->wide ? 8 : 16);
}

SPECIALIZED struct move moves_read(const struct moves *moves, uint64_t row, bool narrow)
{
    const uint8_t *at = moves_address(moves, row, narrow);
    uint64_t word = load_le(at, 8);
    uint64_t rest = word >> moves->offset_bits;
    if (narrow || !moves->wide)
        return (struct move){rest >> moves->offset_bits & moves->symbol_mask,
                             word & moves->offset_mask,
                             {word >> moves->row_shift, rest & moves->offset_mask}};
    uint64_t to = load_le(at + 8, 8);
    return (struct move){rest & moves->symbol_mask,
                         word & moves->offset_mask,
                         {to >> moves->offset_bits, to & moves->offset_mask}};
}

SPECIALIZED struct move moves_get(const struct moves *moves, uint64_t row)
{
    return moves_read(moves, row, false);
}

// A place as one number, as checkpoints and wide rows store it.
static inline uint64_t moves_pack_place(const struct moves *moves, struct place place)
{
    return place.row << moves->offset_bits | place.offset;
}

static inline struct place moves_unpack_place(const struct moves *moves, uint64_t number)
{
    return (struct place){number >> moves->offset_bits, number & moves->offset_mask};
}

static inline void moves_put(struct moves *moves, uint64_t row, struct move move)
{
    uint8_t *at = moves_address(moves, row, false);
    unsigned bits = moves->offset_bits;
    if (moves->wide) {
        store_le(at, 8, move.length | move.symbol << bits);
        store_le(at + 8, 8, moves_pack_place(moves, move.to));
    } else {
        store_le(at, 8,
                 move.length | move.to.offset << bits | move.symbol << 2 * bits |
                     move.to.row << moves->row_shift);
    }
}

// Carries an offset over the ends of rows. A false table that leads outside itself gives row 0.
SPECIALIZED struct place moves_settle(const struct moves *moves, struct place place, bool narrow)
{
    for (;; place.row++) {
        if (UNLIKELY(place.row >= moves->rows))
            return (struct place){0, 0};
        uint64_t length = moves_read(moves, place.row, narrow).length;
        if (place.offset < length)
            return place;
        place.offset -= length;
    }
}

// The image of a place, before it is settled. Its row is requested from memory.
SPECIALIZED struct place moves_aim(const struct moves *moves, struct place place, bool narrow)
{
    struct place to = moves_read(moves, place.row, narrow).to;
    __builtin_prefetch(moves_address(moves, min_u64(to.row, moves->rows), narrow));
    return (struct place){to.row, to.offset + place.offset};
}

SPECIALIZED struct place moves_step(const struct moves *moves, struct place place, bool narrow)
{
    return moves_settle(moves, moves_aim(moves, place, narrow), narrow);
}

#endif
