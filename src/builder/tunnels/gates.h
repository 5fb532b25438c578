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
// `spacing` of 0 is the usual one; see `struct overrides`.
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

// For a sorted list of things that lie in rows: whether a row has any, and where to look for them.

// An entry serves this many rows. It has a bit for each, and above those the number of the first
// thing in them. A directory starts zeroed.
enum { DIRECTORY_ROWS = 16 };

static inline uint64_t *row_directory_new(uint64_t rows, struct error *error)
{
    return memory_new(rows / DIRECTORY_ROWS + 1, sizeof(uint64_t), error);
}

// To be called for every thing, in order.
static inline void row_directory_add(uint64_t *directory, uint64_t row, uint64_t number)
{
    uint64_t *entry = &directory[row / DIRECTORY_ROWS];
    *entry |= (*entry == 0 ? number << DIRECTORY_ROWS : 0) | UINT64_C(1) << row % DIRECTORY_ROWS;
}

SPECIALIZED bool row_directory_has(const uint64_t *directory, uint64_t row)
{
    return directory[row / DIRECTORY_ROWS] >> row % DIRECTORY_ROWS & 1;
}

// For a row that has things: the number of its first, or of one shortly before.
SPECIALIZED uint64_t row_directory_first(const uint64_t *directory, uint64_t row)
{
    uint64_t entry = directory[row / DIRECTORY_ROWS];
    return (entry >> DIRECTORY_ROWS) +
           (uint64_t)__builtin_popcountll(entry & low_mask(row % DIRECTORY_ROWS));
}

#endif
