// Reads any supported input into runs.
#ifndef INPUT_INPUT_H
#define INPUT_INPUT_H

#include "input/text_taker.h"

// Fills `runs`, which starts zeroed and which the caller frees even after a failure. On success
// the runs have passed runs_check. `output` is where the index will go: no .len file may be that.
bool input_read_all(const char *const *paths, size_t count, const char *output,
                    const r2z_build_options *options, const struct text_taker *taker,
                    const r2z_monitor *monitor, struct runs *runs, struct error *error);

#endif
