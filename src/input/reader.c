// Takes bytes from the input, with the checks that every binary reader needs, or as a text.
#include "input/reader.h"

const uint8_t *reader_take(struct reader *reader, size_t size, const char *what)
{
    struct stream *stream = reader->stream;
    if (stream_peek(stream, size) < size) {
        error_set(reader->error, R2Z_CAUSE_OTHER, R2Z_DATA, stream->name,
                  "%s: it ends inside %s; copy or make it again",
                  stream->filled == 0 ? "empty" : "cut short", what);
        return NULL;
    }
    stream->at += size;
    return reader_proceed(reader) ? stream->at - size : NULL;
}

bool reader_skip(struct reader *reader, uint64_t size, const char *what)
{
    for (; size > 0; size -= min_u64(size, STREAM_BUFFER))
        if (reader_take(reader, (size_t)min_u64(size, STREAM_BUFFER), what) == NULL)
            return false;
    return true;
}

bool reader_expect_end(struct reader *reader, const char *after)
{
    return stream_peek(reader->stream, 1) == 0 ||
           FAIL(reader->error, R2Z_DATA, reader->stream->name, "damaged: it has bytes after %s",
                after);
}

uint8_t *reader_slurp(struct reader *reader, uint64_t most, uint64_t *size)
{
    struct stream *stream = reader->stream;
    uint64_t capacity = most < UINT64_MAX ? most : 0;
    uint8_t *bytes = memory_new(capacity, 1, reader->error);
    for (*size = 0; bytes != NULL;) {
        size_t ready = stream_peek(stream, 1);
        if (stream->failed || !reader_proceed(reader) ||
            !MEMORY_GROW(bytes, capacity, *size + ready, reader->error))
            break;
        memcpy(bytes + *size, stream->at, ready);
        stream->at += ready;
        *size += ready;
        if (ready == 0 || *size > most)
            return bytes;
    }
    memory_free(bytes);
    return NULL;
}

bool read_text(struct reader *reader)
{
    struct stream *stream = reader->stream;
    for (size_t ready; (ready = stream_peek(stream, 1)) > 0; stream->at += ready)
        if (!reader_proceed(reader) || !text_add(reader->text, stream->at, ready))
            return false;
    return true;
}
