// For a sorted list of things that lie in rows: whether a row has any, and where to look for them.
#ifndef BUILDER_TUNNELS_ROW_DIRECTORY_H
#define BUILDER_TUNNELS_ROW_DIRECTORY_H

#include "base/bits.h"
#include "base/memory.h"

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
