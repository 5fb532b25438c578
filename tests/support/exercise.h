// Does everything that the library can with a file that may be false. Shared with the fuzzers.
#ifndef TESTS_EXERCISE_H
#define TESTS_EXERCISE_H

#include "r2z.h"

// Cancels a call after a few hundred reports, since a tiny true index can stand for 2^47 symbols.
const r2z_monitor *exercise_monitor(void);

// Returns the status of r2z_open or r2z_verify. Aborts if the engines or the threads disagree on
// an index that has passed r2z_verify.
r2z_status exercise_index(const char *path);

#endif
