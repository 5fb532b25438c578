// Buffered reading of a file, a pipe or standard input.
#ifndef BASE_IO_STREAM_H
#define BASE_IO_STREAM_H

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"
#include "base/io/compression.h"

enum { STREAM_BUFFER = 1 << 18 };

// A failed read sets the error and looks like the end, so check `failed` at the end.
struct stream {
    const char *name; // for messages
    uint8_t *at;      // the bytes not yet taken are [at, end); advance `at` to take them
    uint8_t *end;
    bool failed;
    const struct compression *compression; // that it is unpacked from, or null
    uint64_t file_done;                    // stored bytes that have been read, for progress
    struct error *error;

    uint8_t *buffer;
    uint64_t filled; // bytes that have entered the buffer
    int descriptor;
    bool owned, ended;

    // Where the bytes come from: the descriptor, or `source` once unpack_stream has set one.
    size_t (*read)(struct stream *stream, uint8_t *to, size_t room);
    void (*close_source)(void *source);
    void *source;
};

// The name that messages give to an input path.
const char *stream_name(const char *path);

// Opens a path or "-". Close the stream even after a failure.
bool stream_open(struct stream *stream, const char *path, struct error *error);

// Reads from an open descriptor, which stays the caller's.
bool stream_attach(struct stream *stream, int descriptor, const char *name, struct error *error);

// A stream of bytes in memory, which it neither changes nor owns.
struct stream stream_of_bytes(const uint8_t *bytes, size_t size, struct error *error);

// A stream that ends after the next `size` bytes at most, and leaves them untaken. It is valid
// until the first stream is used again, and is not closed.
struct stream stream_preview(struct stream *stream, size_t size, struct error *error);

// Makes `wanted` bytes (at most STREAM_BUFFER) available at `at`, or all that are left. Returns
// how many are available, which may be more.
size_t stream_fill(struct stream *stream, size_t wanted);

static inline size_t stream_peek(struct stream *stream, size_t wanted)
{
    size_t ready = (size_t)(stream->end - stream->at);
    return ready >= wanted ? ready : stream_fill(stream, wanted);
}

// The number of bytes taken.
static inline uint64_t stream_offset(const struct stream *stream)
{
    return stream->filled - (uint64_t)(stream->end - stream->at);
}

// Refuses an output path that names the file behind an input path, either of which may be "-".
// A null output is no file.
bool stream_differs(const char *input, const char *output, struct error *error);
bool stream_descriptor_differs(int input, const char *name, const char *output,
                               struct error *error);

void stream_close(struct stream *stream);

// The compression that the stream's next bytes show, or null.
const struct compression *unpack_detect(struct stream *stream);

// Before any byte is taken: if the stream is compressed, unpacks it from here, member by member.
bool unpack_stream(struct stream *stream);

// The same for a file that may start with any bytes, and so with a magic by chance. It counts as
// compressed only if its name or BGZF's long header says so, or its first buffer unpacks without a
// fault.
bool unpack_stream_if_sound(struct stream *stream);

#endif
