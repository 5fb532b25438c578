// How long work tells its caller how far it is, and hears whether to go on.
#ifndef BASE_PROGRESS_H
#define BASE_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>

struct progress {
    bool (*report)(void *context, uint64_t done);
    void *context;
};

// False means that the work is to stop. Whoever stops it has recorded why, if that matters.
static inline bool progress_report(struct progress progress, uint64_t done)
{
    return progress.report(progress.context, done);
}

static inline bool progress_go_on(void *context, uint64_t done)
{
    (void)context, (void)done;
    return true;
}

// For work that nobody follows or stops.
static inline struct progress progress_unheard(void)
{
    return (struct progress){progress_go_on, 0};
}

#endif
