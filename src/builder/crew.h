// What every stage of the builder works with: the threads, and the user's monitor.
#ifndef BUILDER_CREW_H
#define BUILDER_CREW_H

#include "base/threads.h"
#include "monitor.h"

struct crew {
    struct stage stage;
    struct team team;
    struct error *error;
};

static inline void crew_open(struct crew *crew, unsigned threads, const r2z_monitor *monitor,
                             struct error *error)
{
    *crew = (struct crew){.stage = {.monitor = monitor, .error = error},
                          .team = {threads, .error = error},
                          .error = error};
}

// Starts a stage that reports up to `total`, through the team or through the result.
static inline struct progress crew_begin(struct crew *crew, const char *name, uint64_t total)
{
    crew->stage.name = name;
    crew->stage.total = total;
    crew->team.done = 0;
    return crew->team.progress = stage_progress(&crew->stage);
}

// The members for work on so many rows, if each needs a table of all the symbols. Those tables
// then have no more entries than there are rows.
static inline unsigned crew_members(const struct crew *crew, uint64_t rows, uint64_t sigma)
{
    return (unsigned)min_u64(team_members(&crew->team, rows), max_u64(rows / sigma, 1));
}

#endif
