// Unpacks compressed input files on other threads: the one that is being read, and the next few.
#ifndef BUILD_READ_AHEAD_H
#define BUILD_READ_AHEAD_H

#include "base/io/stream.h"
#include "base/threads.h"
#include "build/paths.h"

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
