// Watches over a conversion: checks the file's checksums beside it, and reports its progress.
#ifndef CONVERT_WATCH_H
#define CONVERT_WATCH_H

#include "base/threads.h"
#include "convert/part.h"

// It starts zeroed, but for `monitor`, `error` and `total`.
struct watch {
    const r2z_monitor *monitor;
    struct error *error;
    uint64_t total;
    shared_word done; // symbols, of the `total`
    struct part part;
    struct task checker;
};

// Starts the check, and sets the part's progress, which only the calling thread may use.
bool watch_begin(struct watch *watch, struct part *part);

// To be called even if beginning failed. `ok` is the conversion's result.
bool watch_finish(struct watch *watch, bool ok);

// Passes the whole parse to the part's taker, by a walking engine on so many threads.
bool workers_parse(struct watch *watch, struct part part, uint32_t threads);

#endif
