// The matcher for an index under LF: backward search on the move table.
//
// The phrase's SA interval holds the walk's position. While it is wide it is kept as the places of
// its ends. Once it spans few rows it is kept as two distances from the walk, and a step that
// leaves both inside the walk's row (the paper's case A) changes nothing.
#ifndef CONVERT_BACKWARD_H
#define CONVERT_BACKWARD_H

#include "convert/extents.h"

// A walked position in the interval, which proves that the phrase starts earlier too.
struct witness {
    uint64_t distance; // in S, from that occurrence to the phrase

    // If `gap` > 0, it lies that far to `side` of the walk.
    uint64_t gap;
    enum side side;

    // Most witnesses are replaced before their phrase ends, so a stamp is read only when needed.
    // Until then `row` is its row plus one, and afterwards 0.
    uint64_t row, time;
    enum side extent;
};

struct backward {
    uint64_t span[2]; // the interval's positions on each side of the walk; UINT64_MAX while wide
    struct place ends[2];
    bool whole; // the phrase is empty
    struct witness witness;
};

void backward_begin(struct backward *search);

bool backward_extend(struct backward *search, const r2z_index *index, const struct extents *extents,
                     const struct step *step, uint64_t time);

// How far before the phrase it also starts.
uint64_t backward_distance(struct backward *search, const struct extents *extents);

// To be called before a row's open/close entry changes.
static inline void backward_protect(struct backward *search, const struct extents *extents,
                                    uint64_t row)
{
    if (UNLIKELY(search->witness.row == row + 1))
        backward_distance(search, extents);
}

#endif
