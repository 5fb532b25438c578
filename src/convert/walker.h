// Walks from many checkpoints at once, into a window of steps in the order of S.
#ifndef CONVERT_WALKER_H
#define CONVERT_WALKER_H

#include "convert/extents.h"

// A reader may look this far past the window's end, and finds rows of the table there.
enum { WINDOW_SLACK = 64 };

struct compact_step {
    uint32_t row;
    uint16_t room[2];
};

struct walker {
    const r2z_index *index;
    bool compact; // the window holds compact steps
    void *window;
    uint64_t start, end; // the times in the window
    uint64_t capacity;
    uint64_t allowance; // starts small and doubles, so that the first phrase is not kept waiting
    struct place next;  // at `end`, perhaps not yet settled
};

// The window starts empty. Close the walker even after a failure.
bool walker_open(struct walker *walker, const r2z_index *index, struct split split,
                 struct error *error);
void walker_close(struct walker *walker);

// Replaces the window by the steps that follow it. Its end must be below n.
bool walker_fill(struct walker *walker, struct error *error);

SPECIALIZED struct step window_get(const void *window, uint64_t i, bool compact)
{
    if (!compact)
        return ((const struct step *)window)[i];
    struct compact_step step = ((const struct compact_step *)window)[i];
    return (struct step){step.row, {step.room[ABOVE], step.room[BELOW]}};
}

#endif
