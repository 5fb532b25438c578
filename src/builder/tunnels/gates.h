// The gates: the positions that are left to the induction, cut into pieces.
#ifndef BUILDER_TUNNELS_GATES_H
#define BUILDER_TUNNELS_GATES_H

#include "builder/tunnels/short_lcps.h"

// Neighbouring positions in one row. Each is the start of a tunnel.
struct pieces {
    struct records records; // in L order
    struct field row, offset, width;
    struct field length; // of its tunnel, in steps; see tunnels.h
    uint64_t positions;  // in all of them
    unsigned depth;      // of the short LCPs between which they lie

    // Narrow pieces are single positions: the strings' starts, and one mark in each 2^mark_bits.
    unsigned mark_bits; // 0 for wide ones
};

static inline bool pieces_are_narrow(const struct pieces *pieces)
{
    return pieces->mark_bits > 0;
}

// The mark in a block of positions. Its offset there is a hash, so that no stride of the walk
// avoids them all. With `mark_bits` 0, every position is one.
SPECIALIZED uint64_t gates_mark(uint64_t block, unsigned mark_bits)
{
    return block << mark_bits | (block * MIXER >> 1 >> (63 - mark_bits));
}

// Free `records` even after a failure, in both. The first also sets the heads' states. A
// `spacing` of 0 is the usual one; see overrides.h.
bool gates_find_wide(struct pieces *pieces, const struct lf_table *table,
                     const struct params *params, struct depth_limit limit, uint64_t spacing,
                     struct team *team);
bool gates_find_narrow(struct pieces *pieces, const struct lf_table *table,
                       const struct params *params, uint64_t spacing, struct error *error);

SPECIALIZED struct place piece_place(const struct pieces *pieces, uint64_t piece)
{
    const uint8_t *record = record_at(&pieces->records, piece);
    return (struct place){field_get(record, pieces->row), field_get(record, pieces->offset)};
}

// For a pass over the pieces: the row to request from memory.
SPECIALIZED uint64_t piece_ahead(const struct pieces *pieces, uint64_t piece)
{
    return piece_place(pieces, min_u64(piece + 24, pieces->records.count - 1)).row;
}

SPECIALIZED uint64_t piece_width(const struct pieces *pieces, uint64_t piece)
{
    return records_get(&pieces->records, piece, pieces->width);
}

SPECIALIZED uint64_t piece_length(const struct pieces *pieces, uint64_t piece)
{
    return records_get(&pieces->records, piece, pieces->length);
}

#endif
