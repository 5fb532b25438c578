// Gets an index's strings back, for a build whose BWT is not that index's.
#ifndef BUILD_READ_BACK_H
#define BUILD_READ_BACK_H

#include "index/index.h"
#include "input/runs.h"
#include "input/text_sink.h"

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
