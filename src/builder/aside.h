// A stage that runs beside another, on some of the team's threads. Whichever of the two ends first
// leaves its threads to the other, so that one's serial passes fill the other's.
#ifndef BUILDER_ASIDE_H
#define BUILDER_ASIDE_H

#include "base/threads.h"

struct aside {
    // The caller fills these, and zeroes the rest. The work gets a team of its own, whose progress
    // nobody sees, and must not emit.
    bool (*work)(void *context, struct team *team);
    void *context;

    struct task task;
    r2z_monitor monitor;
    struct team team;
    struct team *lender;
    unsigned borrowed;
};

// Starts work on so many items. Where no thread is spare or worth it, aside_finish does the work.
void aside_start(struct aside *aside, struct team *team, uint64_t items);

// If `ok`, waits for the work and takes over its failure. Otherwise it stops the work.
bool aside_finish(struct aside *aside, struct team *team, bool ok);

#endif
