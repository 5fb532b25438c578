// Reads any supported input, and hands on what it holds.
#ifndef BUILD_INPUT_H
#define BUILD_INPUT_H

#include "build/paths.h"
#include "input/reader.h"

// What is done with all but a BWT.
struct input_taker {
    // Before each file of text or of sequences, it gives the sink for that.
    bool (*begin)(void *context, bool collection, struct text_sink *sink);

    // The index is `open`, or else it is the reader's stream.
    bool (*take_index)(void *context, struct reader *reader, const r2z_index *open);

    void *context;
};

// A BWT goes into `runs`, and the sequences' names and files into its labels. It starts zeroed, and
// the caller frees it even after a failure. `output` is where the index will go: no .len file may
// be that.
bool input_read_all(const struct paths *paths, const char *output, const r2z_build_options *options,
                    struct input_taker taker, const r2z_monitor *monitor, struct runs *runs,
                    struct error *error);

// Whether the file is read as an index. This looks only at a plain, regular one.
bool input_is_index(const char *path, const r2z_build_options *options);

#endif
