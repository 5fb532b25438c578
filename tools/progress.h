// One progress line on standard error, if that is a terminal.
#ifndef TOOLS_PROGRESS_H
#define TOOLS_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>

void progress_enable(void);

// The monitor's `progress` callback.
bool progress_show(void *context, const char *stage, uint64_t done, uint64_t total);

// Removes the line, before anything else is printed.
void progress_clear(void);

// Seconds on a clock that never goes back.
double progress_clock(void);

#endif
