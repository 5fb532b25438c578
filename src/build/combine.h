// From all the inputs of a build to one BWT.
#ifndef BUILD_COMBINE_H
#define BUILD_COMBINE_H

#include "build/paths.h"
#include "input/runs.h"

// Fills `runs`, which has nothing but any names from a list, and which the caller frees even after
// a failure. On success they have passed runs_check. An index among the inputs sets the plan's
// direction and strands. `output` is where the index will go.
bool combine_inputs(const struct paths *paths, const char *output, r2z_build_plan *plan,
                    const r2z_monitor *monitor, struct runs *runs, struct error *error);

// If the runs have turned out false, this replaces the error by that of the first false index.
void combine_blame(const struct paths *paths, const r2z_build_options *options,
                   const r2z_monitor *monitor, struct error *error);

#endif
