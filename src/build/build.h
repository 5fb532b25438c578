// The halves of a build: from all its input files and indexes to one BWT, and from that to an
// index.
#ifndef BUILD_BUILD_H
#define BUILD_BUILD_H

#include "base/io/sink.h"
#include "base/threads.h"
#include "build/paths.h"
#include "builder/overrides.h"
#include "input/runs.h"

// Fills `runs`, which has nothing but any names from a list, and which the caller frees even after
// a failure. On success they have passed runs_check. An index among the inputs may set the options'
// direction and strands. `output` is where the index will go.
bool combine_inputs(const struct paths *paths, const char *output, r2z_build_options *options,
                    const r2z_monitor *monitor, struct runs *runs, struct error *error);

// If the runs have turned out false, this replaces the error by that of the first false index.
void combine_blame(const struct paths *paths, const r2z_build_options *options,
                   const r2z_monitor *monitor, struct error *error);

// The strings of all the inputs. Each has a name, perhaps empty, and a file.
struct held_strings {
    const struct labels *labels;
    const uint64_t *lengths; // one for each strand
    uint64_t strands;
    const struct share *of_index; // the strings of each index among the inputs, in order
    uint64_t index_count;
};

// Refuses a file that an index holds, and that is given again or is in another index too.
bool held_files_check(const struct held_strings *held, struct error *error);

// Turns runs into an index, and takes over their array. Commits the sink.
bool build_index(struct runs *runs, const r2z_build_options *options, struct overrides overrides,
                 struct sink *sink, const r2z_monitor *monitor, r2z_info *info);

#endif
