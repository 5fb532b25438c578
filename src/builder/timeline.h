// When the walk is where: what the paper's sections need to know of it, from time 0 onwards.
// Both walking and the rules provide one, with the same answers.
#ifndef BUILDER_TIMELINE_H
#define BUILDER_TIMELINE_H

#include "base/packed.h"
#include "index/move_table.h"

struct timeline {
    const struct timeline_calls *calls;
    uint64_t time;
    uint64_t rows_walked; // before that time
};

struct timeline_calls {
    // Goes on to a later time below n.
    bool (*advance)(struct timeline *timeline, uint64_t until);

    // Gives the place at the present time, and writes the open/close arrays and their times into
    // zeroed sections, unless those have no entries.
    bool (*snapshot)(struct timeline *timeline, struct place *place, struct packed *open_close,
                     struct packed *times);

    // Goes on to the end, and writes the checkpoints into a zeroed section.
    bool (*finish)(struct timeline *timeline, struct packed *checkpoints);

    // Once finished, and only under LF: the first time at which the walk is in a row.
    uint64_t (*earliest)(const struct timeline *timeline, uint64_t row);

    void (*close)(struct timeline *timeline);
};

#endif
