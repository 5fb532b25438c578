// The builder's first walk: from many marks at once, each to the next. Linking the pieces gives
// every mark its time, finds the string of each end marker, and proves that the rows are a BWT.
#ifndef BUILDER_WALKS_TIME_SAMPLES_H
#define BUILDER_WALKS_TIME_SAMPLES_H

#include "base/threads.h"
#include "builder/images.h"

struct time_sample {
    uint64_t time;
    struct place place;
};

struct time_samples {
    uint64_t reached;          // positions on the strings' walks; n exactly for a BWT
    struct time_sample *items; // by time, starting at 0
    uint64_t count;
    struct string_end *ends;
};

// The end markers are not yet tied to their strings. Free the samples even after a failure.
bool time_samples_take(struct time_samples *samples, const struct move_table *table,
                       const struct params *params, struct team *team);
void time_samples_free(struct time_samples *samples);

#endif
