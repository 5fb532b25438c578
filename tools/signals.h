// Leaves no temporary file behind when a signal ends the program.
#ifndef TOOLS_SIGNALS_H
#define TOOLS_SIGNALS_H

void signals_install(const char *program);

// The monitor's `temporary` callback.
void signals_track_temporary(void *context, const char *path);

// From now on a SIGBUS means that this file was cut, and ends the program with status 1.
void signals_watch_mapping(const char *path);

// Ends without a word, as SIGPIPE ends other filters.
_Noreturn void signals_leave_closed_pipe(void);

#endif
