// How long work tells its caller how far it is, and hears whether to go on.
#ifndef BASE_PROGRESS_H
#define BASE_PROGRESS_H

#include "base/bits.h"
#include "base/error.h"

// It is zero for work that nobody follows or stops.
struct progress {
    bool (*report)(void *context, uint64_t done);
    void *context;
};

// False means that the work is to stop. Whoever stops it has recorded why, if that matters.
static inline bool progress_report(struct progress progress, uint64_t done)
{
    return progress.report == NULL || progress.report(progress.context, done);
}

// Calls the user's monitor, any part of which may be absent. False, with the error set, if the user
// cancels. Only the thread that entered the library calls.
static inline bool monitor_progress(const r2z_monitor *monitor, const char *stage, uint64_t done,
                                    uint64_t total, struct error *error)
{
    if (monitor == NULL || monitor->progress == NULL ||
        monitor->progress(monitor->context, stage, done, total))
        return true;
    return CANCELLED(error);
}

static inline void monitor_note(const r2z_monitor *monitor, const char *text)
{
    if (monitor != NULL && monitor->note != NULL)
        monitor->note(monitor->context, text);
}

// A named stage of a call, through which work that knows no monitor reports to one.
struct stage {
    const r2z_monitor *monitor;
    const char *name;
    uint64_t total;
    struct error *error;
};

static inline bool stage_report(void *context, uint64_t done)
{
    const struct stage *stage = context;
    return monitor_progress(stage->monitor, stage->name, min_u64(done, stage->total), stage->total,
                            stage->error);
}

static inline struct progress stage_progress(struct stage *stage)
{
    return (struct progress){stage_report, stage};
}

#endif
