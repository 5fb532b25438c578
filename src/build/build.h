// The halves of a build: from all its input files and indexes to one BWT, and from that to an
// index.
#ifndef BUILD_BUILD_H
#define BUILD_BUILD_H

#include "build/input.h"
#include "builder/builder.h"
#include "index/index.h"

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
    const struct range *of_index; // the strings of each index among the inputs, in order
    uint64_t index_count;
};

// Refuses a file that an index holds, and that is given again or is in another index too.
bool held_files_check(const struct held_strings *held, struct error *error);

// Turns runs into an index, and takes over their array. Commits the sink.
bool build_index(struct runs *runs, const r2z_build_options *options, struct overrides overrides,
                 struct sink *sink, const r2z_monitor *monitor, r2z_info *info);

// Gets an index's strings back, for a build whose BWT is not that index's.

struct read_back {
    const r2z_index *given; // which may be a selection
    const r2z_index *index; // the whole of that, with a move table that spells the strings forward
    r2z_index *made;        // the same, if it had to be built
    bool has_pairs;         // every second string is the reverse complement of the one before
    const r2z_build_options *options;
    const r2z_monitor *monitor;
    struct error *error;
};

// For an index whose checksums hold. The caller fills the last three fields, and closes `made` even
// after a failure. A BWT's pairs are found if the options ask for both strands.
bool read_back_open(struct read_back *self, const r2z_index *index);

// Whether a text_sink takes the index's symbols.
bool read_back_fits_sink(const r2z_index *index);

// Passes on the given strings, with both strands in upper case.
bool read_back_strings(const struct read_back *self, struct text_sink sink);

// For any other symbols: it holds the strings in memory, and sorts them.
bool read_back_to_runs(const struct read_back *self, struct runs *runs);

#endif
