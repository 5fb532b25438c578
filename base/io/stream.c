// Buffered reading.
#include "base/io/stream.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/bits.h"
#include "base/descriptor.h"
#include "base/memory.h"

static size_t read_stored(struct stream *stream, uint8_t *to, size_t room)
{
    ssize_t got = descriptor_read(stream->descriptor, to, room);
    if (got < 0) {
        error_set_errno(stream->error, stream->name, "read");
        stream->failed = true;
        return 0;
    }
    stream->file_done += (uint64_t)got;
    return (size_t)got;
}

const char *stream_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

bool stream_attach(struct stream *stream, int descriptor, const char *name, struct error *error)
{
    *stream = (struct stream){
        .name = name, .error = error, .descriptor = descriptor, .read = read_stored};
    stream->at = stream->end = stream->buffer = memory_new(STREAM_BUFFER, 1, error);
    return stream->buffer != NULL;
}

bool stream_open(struct stream *stream, const char *path, struct error *error)
{
    if (strcmp(path, "-") == 0)
        return stream_attach(stream, STDIN_FILENO, stream_name(path), error);
    *stream = (struct stream){0};
    int descriptor = descriptor_open(path, O_RDONLY, 0);
    if (descriptor < 0)
        return FAIL_ERRNO(error, path, "open");
    bool ok = stream_attach(stream, descriptor, path, error);
    stream->owned = true;
    return ok;
}

struct stream stream_of_bytes(const uint8_t *bytes, size_t size, struct error *error)
{
    return (struct stream){.name = "",
                           .at = (uint8_t *)bytes,
                           .end = (uint8_t *)bytes + size,
                           .error = error,
                           .filled = size,
                           .ended = true};
}

struct stream stream_preview(struct stream *stream, size_t size, struct error *error)
{
    size_t ready = (size_t)min_u64(stream_peek(stream, size), size);
    struct stream preview = stream_of_bytes(stream->at, ready, error);
    preview.name = stream->name;
    return preview;
}

size_t stream_fill(struct stream *stream, size_t wanted)
{
    size_t ready = (size_t)(stream->end - stream->at);
    if (stream->ended)
        return ready;
    memmove(stream->buffer, stream->at, ready);
    while (ready < wanted && ready < STREAM_BUFFER && !stream->ended) {
        size_t got = stream->read(stream, stream->buffer + ready, STREAM_BUFFER - ready);
        stream->ended = got == 0;
        stream->filled += got;
        ready += got;
    }
    stream->at = stream->buffer;
    stream->end = stream->buffer + ready;
    return ready;
}

bool stream_descriptor_differs(int input, const char *name, const char *output, struct error *error)
{
    struct stat from, to;
    bool is_same =
        output != NULL &&
        fstatat(input, input == AT_FDCWD ? name : "", &from, AT_EMPTY_PATH) == 0 &&
        (strcmp(output, "-") == 0 ? fstat(STDOUT_FILENO, &to) : stat(output, &to)) == 0 &&
        S_ISREG(from.st_mode) && from.st_dev == to.st_dev && from.st_ino == to.st_ino;
    return !is_same ||
           FAIL_WITH(error, R2Z_CAUSE_SAME_FILE, R2Z_SYSTEM, name, "the output is this same file");
}

bool stream_differs(const char *input, const char *output, struct error *error)
{
    return stream_descriptor_differs(strcmp(input, "-") == 0 ? STDIN_FILENO : AT_FDCWD,
                                     stream_name(input), output, error);
}

void stream_close(struct stream *stream)
{
    if (stream->source != NULL)
        stream->close_source(stream->source);
    if (stream->owned)
        close(stream->descriptor);
    memory_free(stream->buffer);
    *stream = (struct stream){0};
}
