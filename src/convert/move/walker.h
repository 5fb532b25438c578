// Walks from many checkpoints at once, into a window of visits in the order of S.
#ifndef CONVERT_MOVE_WALKER_H
#define CONVERT_MOVE_WALKER_H

#include "convert/open_close.h"

// A reader may look this far past the window's end, and finds rows of the table there.
enum { WINDOW_SLACK = 128 };

// A visit in one word, for numbers and for vectors. With an offset outside the row only the row is
// right.
#define COMPACT_VISIT(row, offset, length) ((row) | (offset) << 32 | ((length)-1 - (offset)) << 48)

struct walker {
    const r2z_index *index;
    bool compact; // the window holds compact visits
    void *window;
    uint64_t start, end; // the times in the window
    uint64_t capacity;
    uint64_t allowance; // starts small and doubles, so that the first phrase is not kept waiting
    struct place next;  // at `end`, perhaps not yet settled
};

// The window starts empty. Free it even after a failure.
bool walker_open(struct walker *walker, const r2z_index *index, struct split split,
                 struct error *error);

// Replaces the window by the visits that follow it. Its end must be below n.
bool walker_fill(struct walker *walker, struct error *error);

SPECIALIZED struct visit window_get(const void *window, uint64_t i, bool compact)
{
    if (!compact)
        return ((const struct visit *)window)[i];
    uint64_t word = ((const uint64_t *)window)[i];
    return (struct visit){(uint32_t)word, {(uint16_t)(word >> 32), word >> 48}};
}

#endif
