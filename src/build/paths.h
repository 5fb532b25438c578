// A build's inputs: the names of files, and open indexes.
#ifndef BUILD_PATHS_H
#define BUILD_PATHS_H

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"
#include "base/io/stream.h"
#include "base/threads.h"
#include "r2z.h"

// It starts zeroed, owns its names, and is freed even after a failure.
struct paths {
    struct path {
        char *name; // null for an open index
        const r2z_index *index;
    } * items;
    uint64_t count, capacity;
};

bool paths_add(struct paths *paths, const char *path, struct error *error);

bool paths_add_index(struct paths *paths, const r2z_index *index, struct error *error);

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

#endif
