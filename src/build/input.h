// A build's inputs: the names of files and open indexes, and the reading of any of them.
#ifndef BUILD_INPUT_H
#define BUILD_INPUT_H

#include <stddef.h>
#include <stdint.h>

#include "base/threads.h"
#include "input/reader.h"

// It starts zeroed, owns its names, and is freed even after a failure.
struct paths {
    struct path {
        char *name; // null for an open index
        const r2z_index *index;
    } * items;
    uint64_t count, capacity;
};

// One of the two is null.
bool paths_add(struct paths *paths, const char *path, const r2z_index *index, struct error *error);

// Fails unless all can be read and none is given twice, so that a mistake in the last name does not
// cost the reading of the others. Adds their sizes to `bytes`, or makes that 0 if one has no size.
bool paths_check(const struct paths *paths, uint64_t *bytes, struct error *error);

void paths_free(struct paths *paths);

// Compressed files are unpacked on other threads: the one that is being read, and the next few.
// The caller fills the first two fields, and zeroes the rest.
struct read_ahead {
    const struct paths *paths;
    unsigned threads;

    struct file_ahead *files; // a ring
    size_t ring_size;         // 0 until the first file is opened
    size_t opened;            // the paths that have been tried
    uint8_t *chunk;           // the one that is being read
};

// Opens the next file, whose number this is. The stream may be unpacked already. Close the stream
// even after a failure, and before the next call.
bool read_ahead_open(struct read_ahead *ahead, size_t number, struct stream *stream,
                     struct error *error);

void read_ahead_close(struct read_ahead *ahead);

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
