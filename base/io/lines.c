// Cuts a stream at its line ends.
#include "base/io/lines.h"

#include "base/bits.h"

bool lines_open(struct lines *lines, struct stream *stream)
{
    *lines = (struct lines){.stream = stream};
    uint64_t start = stream_peek(stream, 2) >= 2 ? load_le(stream->at, 2) : 0;
    if (start == 0xfeff || start == 0xfffe)
        return FAIL(stream->error, R2Z_DATA, stream->name, LINES_UTF16);
    return !stream->failed;
}

bool lines_fragment(struct lines *lines, struct line_fragment *fragment)
{
    struct stream *stream = lines->stream;
    if (lines->after_return && stream_peek(stream, 1) > 0 && *stream->at == '\n')
        stream->at++;
    // Where files were joined, a later line starts with a mark too.
    if (!lines->inside_line)
        lines_skip_mark(stream);
    size_t size = (size_t)min_u64(stream_peek(stream, 4), LINE_BYTES);
    lines->failed |= stream->failed;
    if (lines->failed || (size == 0 && !lines->inside_line))
        return false;
    const uint8_t *feed = memchr(stream->at, '\n', size);
    const uint8_t *end =
        memchr(stream->at, '\r', feed != NULL ? (size_t)(feed - stream->at) : size);
    lines->after_return = end != NULL;
    end = end != NULL ? end : feed;
    *fragment = (struct line_fragment){stream->at, end != NULL ? (size_t)(end - stream->at) : size,
                                       .ends_line = end != NULL || size == 0};
    stream->at += fragment->size + (end != NULL);
    lines->number += !lines->inside_line;
    lines->unterminated = size == 0;
    lines->inside_line = !fragment->ends_line;
    return true;
}

bool lines_refuse(const struct lines *lines, const char *cause)
{
    return FAIL(lines->stream->error, R2Z_DATA, lines->stream->name, "line %" PRIu64 ": %s",
                lines->number, cause);
}

bool lines_whole(struct lines *lines)
{
    size_t length = 0;
    for (struct line_fragment fragment; lines_fragment(lines, &fragment);) {
        bool binary = memchr(fragment.bytes, 0, fragment.size) != NULL;
        lines->failed = binary || fragment.size > LINE_BYTES - length;
        if (lines->failed)
            return lines_refuse(lines, binary ? "a zero byte: this is not text, or it is UTF-16"
                                              : "longer than the limit of 4096 characters");
        memcpy(lines->text + length, fragment.bytes, fragment.size);
        length += fragment.size;
        lines->text[length] = '\0';
        if (fragment.ends_line)
            return true;
    }
    return false;
}
