// What the monitor does: it keeps one progress line on standard error, if that is a terminal, and
// leaves no temporary file behind when a signal ends the program.
#ifndef TOOLS_MONITOR_H
#define TOOLS_MONITOR_H

#include <stdbool.h>
#include <stdint.h>

void progress_enable(void);

// The monitor's `progress` callback.
bool progress_show(void *context, const char *stage, uint64_t done, uint64_t total);

// Removes the line, before anything else is printed.
void progress_clear(void);

// Seconds on a clock that never goes back.
double progress_clock(void);

void signals_install(const char *program);

// The monitor's `temporary` callback.
void signals_track_temporary(void *context, const char *path);

// For a program that is about to end.
void signals_remove_temporary(void);

// From now on a SIGBUS ends the program with status 1, and this file and cause.
void signals_watch_mapping(const char *path, const char *cause);

// Ends without a word, as SIGPIPE ends other filters.
_Noreturn void signals_leave_closed_pipe(void);

#endif
