// The paper's open/close arrays: for each row, its first and last walked position and their times.
//
// Both sides count from the far end of the row, so 0 means unwalked and an update only raises them:
// open is the row's length minus the first offset, close is the last offset plus one.
#ifndef CONVERT_EXTENTS_H
#define CONVERT_EXTENTS_H

#include "index/index.h"

// Above a position lie the smaller ones, below it the larger.
enum side { ABOVE, BELOW };

// A position of the walk: its row, and how many of that row's positions lie on each side of it.
struct step {
    uint64_t row;
    uint64_t room[2];
};

struct extents {
    uint8_t *reaches; // open and close of each row; read at every step, so kept apart and small
    size_t reach_bytes;
    // A stamp is a time plus one. Those set since the split are here, and 0 stands for the split's
    // own, which is read from the file. So no stamp is ever copied.
    uint8_t *stamps;
    size_t stamp_bytes;
    struct packed split_stamps;

    uint64_t rows;
    struct private_view view;
    void *own_reaches;
};

// Close the extents even after a failure.
bool extents_open(struct extents *extents, const r2z_index *index, uint64_t split,
                  struct error *error);
void extents_close(struct extents *extents);

// Moves the arrays from the file's small pages to huge ones, which pays over a long walk.
bool extents_promote(struct extents *extents, struct error *error);

// In the functions that take `compact`, a constant true promises figures_compact().
SPECIALIZED uint8_t *extents_address(const struct extents *extents, uint64_t row, bool compact)
{
    return extents->reaches + 2 * row * (compact ? 2 : extents->reach_bytes);
}

// Open for ABOVE, close for BELOW.
SPECIALIZED uint64_t extents_reach(const struct extents *extents, uint64_t row, enum side side,
                                   bool compact)
{
    const uint8_t *at = extents_address(extents, row, compact);
    if (compact || extents->reach_bytes == 2)
        return load_le(at + 2 * (size_t)side, 2);
    return extents->reach_bytes == 4 ? load_le(at + 4 * (size_t)side, 4)
                                     : load_le(at + 8 * (size_t)side, 8);
}

SPECIALIZED uint8_t *extents_stamp_address(const struct extents *extents, uint64_t row,
                                           enum side side)
{
    return extents->stamps + (2 * row + side) * extents->stamp_bytes;
}

static inline void extents_request_stamp(const struct extents *extents, uint64_t row,
                                         enum side side)
{
    __builtin_prefetch(extents_stamp_address(extents, row, side));
    if (extents->split_stamps.count > 0)
        packed_prefetch(&extents->split_stamps, 2 * row + side);
}

static inline uint64_t extents_stamp(const struct extents *extents, uint64_t row, enum side side)
{
    const uint8_t *at = extents_stamp_address(extents, row, side);
    uint64_t stamp = extents->stamp_bytes == 4 ? load_le(at, 4) : load_le(at, 8);
    if (stamp == 0 && extents->split_stamps.count > 0)
        return packed_get(&extents->split_stamps, 2 * row + side);
    return stamp;
}

// Whether the step lies further to that side than every walked position of its row.
SPECIALIZED bool extents_widens(const struct extents *extents, struct step step, enum side side,
                                bool compact)
{
    return step.room[!side] >= extents_reach(extents, step.row, side, compact);
}

SPECIALIZED void extents_set(const struct extents *extents, struct step step, enum side side,
                             uint64_t stamp, bool compact)
{
    uint8_t *at = extents_address(extents, step.row, compact);
    uint64_t reach = step.room[!side] + 1;
    if (compact || extents->reach_bytes == 2)
        store_le(at + 2 * (size_t)side, 2, reach);
    else if (extents->reach_bytes == 4)
        store_le(at + 4 * (size_t)side, 4, reach);
    else
        store_le(at + 8 * (size_t)side, 8, reach);
    if (extents->stamp_bytes == 4)
        store_le(extents_stamp_address(extents, step.row, side), 4, stamp);
    else
        store_le(extents_stamp_address(extents, step.row, side), 8, stamp);
}

// The paper's Lemma 4: from the arrays before this time to those after it.
SPECIALIZED void extents_enter(const struct extents *extents, struct step step, uint64_t time,
                               bool compact)
{
    if (extents_widens(extents, step, ABOVE, compact))
        extents_set(extents, step, ABOVE, time + 1, compact);
    if (extents_widens(extents, step, BELOW, compact))
        extents_set(extents, step, BELOW, time + 1, compact);
}

#endif
