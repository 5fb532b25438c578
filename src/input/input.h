// Reads any supported input into runs.
#ifndef INPUT_INPUT_H
#define INPUT_INPUT_H

#include "input/runs.h"

// Fills `runs`, which starts zeroed and which the caller frees even after a failure. On success
// the runs have passed runs_check. `output` is where the index will go: no input may be that file.
bool input_read(const char *path, const char *output, const r2z_build_options *options,
                const r2z_monitor *monitor, struct runs *runs, struct error *error);

#endif
