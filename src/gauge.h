// A word before a build runs out of memory.
//
// A gauge stands between a build and the user's monitor, and warns once. A stage that knows its
// sizes says what it expects to take. Most arrays that grow cannot be foreseen, so the gauge also
// measures the process whenever the build reports its progress.
#ifndef GAUGE_H
#define GAUGE_H

#include "base/limits.h"
#include "base/progress.h"

struct gauge {
    r2z_monitor monitor; // for the build
    const r2z_monitor *user;
    const struct error *error;
    bool has_limits, is_silent;
    struct memory_sizes limits;
    uint64_t next_look; // in nanoseconds
};

// The gauge must not be moved.
void gauge_open(struct gauge *gauge, const r2z_monitor *user, const struct error *error);

// If memory ran out unforeseen, this gives the limit, which the error does not know.
void gauge_close(struct gauge *gauge);

struct need {
    uint64_t resident, mapped;
};

struct forecast {
    struct need more;   // at the build's peak, beyond what it holds now
    struct need spared; // by the choice that `advice` names; if 0, the advice stands alone
    const char *advice;
};

// It does nothing unless the monitor is a gauge's.
void gauge_expect(const r2z_monitor *monitor, struct forecast forecast);

// The bytes more that the process may plan to take, or UINT64_MAX if the monitor is no gauge's.
uint64_t gauge_room(const r2z_monitor *monitor);

#endif
