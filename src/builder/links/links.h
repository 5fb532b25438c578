// The sections `first-symbols` and `links`. They are made from the samples of the suffix array at
// the runs' ends, and the LCPs there.
#ifndef BUILDER_LINKS_LINKS_H
#define BUILDER_LINKS_LINKS_H

#include "builder/induction/induction.h"
#include "index/sections.h"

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

// It starts zeroed, and is freed even after a failure.
struct link_lists {
    struct packed first_symbols;
    uint8_t *bytes;
    uint64_t bits; // of the lists
};

// Frees the samples' rows as soon as it can.
bool link_lists_make(struct link_lists *lists, struct samples *samples, const struct params *params,
                     bool prefer_move, struct team *team);
bool link_lists_emit(const struct link_lists *lists, const struct params *params,
                     const struct emitter *emitter);
void link_lists_free(struct link_lists *lists);

#endif
