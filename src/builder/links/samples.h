// The samples of the suffix array at the runs' ends, and the LCPs there. They make the links.
#ifndef BUILDER_LINKS_SAMPLES_H
#define BUILDER_LINKS_SAMPLES_H

#include "builder/induction/induction.h"

struct samples {
    struct records rows;      // in L order
    struct field time, above; // of its head, and of the position before that
    struct field lcp;
    uint64_t heads; // the rows that are run heads; the others have the time n

    struct records symbols; // by their first time in S
    struct field symbol, first_time;
};

// The induction has its times, and unless its tunnels are narrow its LCPs. It uses up the notes.
// Free the result even after a failure.
bool samples_take(struct samples *samples, const struct induction *induction,
                  struct row_notes *notes, const struct lf_table *table,
                  const struct params *params, struct team *team);
void samples_free(struct samples *samples);

#endif
