// Decodes characters, gathers lines and splits them into numbers.
#include "base/io/lines.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/bits.h"
#include "base/io/byte_order_mark.h"

enum { MOST_HEADING_LINES = 16, SHORT_WORD = 3, END_OF_FILE_MARK = 0x1a };

// Sets the encoding, and returns the length of the byte-order mark.
static size_t find_encoding(struct lines *lines, const uint8_t *bytes, size_t size)
{
    struct byte_order_mark mark = byte_order_mark(bytes, size);
    bool marked = mark.encoding >= MARKED_UTF16_LITTLE;
    bool alternates = size >= 4 && (bytes[0] == 0) != (bytes[1] == 0) &&
                      (bytes[0] == 0) == (bytes[2] == 0) && (bytes[1] == 0) == (bytes[3] == 0);
    lines->unit = marked || alternates ? 2 : 1;
    lines->low_byte =
        lines->unit == 2 && (marked ? mark.encoding == MARKED_UTF16_BIG : bytes[0] == 0);
    return mark.length;
}

bool lines_open(struct lines *lines, struct stream *stream)
{
    *lines = (struct lines){.stream = stream};
    size_t ready = stream_peek(stream, 4);
    stream->at += find_encoding(lines, stream->at, ready);
    return !stream->failed;
}

bool lines_look_like_text(const uint8_t *bytes, size_t size)
{
    struct lines lines;
    size_t at = find_encoding(&lines, bytes, size);
    for (at += lines.low_byte; at < size; at += lines.unit)
        if (bytes[at] < ' ' && bytes[at] != '\t' && bytes[at] != '\n' && bytes[at] != '\r')
            return false;
    return true;
}

// The two ways to take a fragment return the line end that follows it, or 0.
static int take_bytes(struct lines *lines, size_t ready, struct line_fragment *fragment)
{
    struct stream *stream = lines->stream;
    // The last byte in the buffer waits, since it may be the mark that ends the file.
    size_t size = (size_t)min_u64(ready > 1 ? ready - 1 : 1, LINE_BYTES);
    const uint8_t *feed = memchr(stream->at, '\n', size);
    const uint8_t *end =
        memchr(stream->at, '\r', feed != NULL ? (size_t)(feed - stream->at) : size);
    end = end != NULL ? end : feed;
    fragment->bytes = stream->at;
    fragment->size = end != NULL ? (size_t)(end - stream->at) : size;
    stream->at += fragment->size + (end != NULL);
    return end != NULL ? *end : 0;
}

static uint32_t unit_at(const struct lines *lines, const uint8_t *at)
{
    return lines->unit == 1 ? *at : at[lines->low_byte] | (uint32_t)at[!lines->low_byte] << 8;
}

static size_t encode_utf8(uint32_t code, uint8_t *to)
{
    static const uint8_t leads[] = {0, 0xc0, 0xe0, 0xf0};
    size_t more = (size_t)(code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    for (size_t i = more; i > 0; i--, code >>= 6)
        to[i] = (uint8_t)(0x80 | (code & 0x3f));
    to[0] = (uint8_t)(leads[more] | code);
    return more + 1;
}

static int take_utf16(struct lines *lines, struct line_fragment *fragment)
{
    struct stream *stream = lines->stream;
    fragment->bytes = lines->decoded;
    do {
        uint32_t code = unit_at(lines, stream->at);
        stream->at += 2;
        if (code == '\n' || code == '\r')
            return (int)code;
        uint32_t next = stream->end - stream->at >= 2 ? unit_at(lines, stream->at) : 0;
        if ((code & 0xfc00) == 0xd800 && (next & 0xfc00) == 0xdc00) {
            code = 0x10000 + ((code & 0x3ff) << 10 | (next & 0x3ff));
            stream->at += 2;
        }
        fragment->size += encode_utf8(code, lines->decoded + fragment->size);
    } while (fragment->size + 4 <= LINE_BYTES && stream->end - stream->at >= 4);
    return 0;
}

static bool starts_with_mark(const struct lines *lines, size_t ready)
{
    return lines->unit == 1 ? byte_order_mark(lines->stream->at, ready).encoding == MARKED_UTF8
                            : unit_at(lines, lines->stream->at) == 0xfeff;
}

bool lines_fragment(struct lines *lines, struct line_fragment *fragment)
{
    struct stream *stream = lines->stream;
    size_t unit = lines->unit;
    if (lines->after_return && stream_peek(stream, unit) >= unit &&
        unit_at(lines, stream->at) == '\n')
        stream->at += unit;
    size_t ready = stream_peek(stream, 4);
    // Where files were joined, a later line starts with a mark too.
    if (!lines->inside_line && ready >= unit && starts_with_mark(lines, ready)) {
        stream->at += byte_order_mark(stream->at, ready).length;
        lines->after_return = false;
        ready = stream_peek(stream, 4);
    }
    // DOS tools end a file with that mark.
    if (ready == unit && unit_at(lines, stream->at) == END_OF_FILE_MARK) {
        stream->at += unit;
        ready = 0;
    }
    *fragment = (struct line_fragment){.bytes = stream->at, .ends_line = true};
    if (ready > 0 && ready < unit)
        error_set(stream->error, R2Z_CAUSE_OTHER, R2Z_DATA, stream->name,
                  "cut short inside a character");
    lines->failed |= stream->failed || (ready > 0 && ready < unit);
    if (lines->failed || (ready == 0 && !lines->inside_line))
        return false;
    lines->number += !lines->inside_line;
    lines->unterminated = ready == 0;
    if (ready > 0) {
        int end = unit == 1 ? take_bytes(lines, ready, fragment) : take_utf16(lines, fragment);
        lines->after_return = end == '\r';
        fragment->ends_line = end != 0;
    }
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
            return lines_refuse(lines, binary ? "a zero byte: this is not text"
                                              : "longer than the limit of 4096 characters");
        memcpy(lines->text + length, fragment.bytes, fragment.size);
        length += fragment.size;
        lines->text[length] = '\0';
        if (fragment.ends_line)
            return true;
    }
    return false;
}

bool lines_next(struct lines *lines)
{
    while (lines_whole(lines))
        if (lines->text[strspn(lines->text, LINES_SEPARATORS)] != '\0' &&
            strncmp(lines->text, "```", 3) != 0)
            return true;
    return false;
}

char *lines_bare(char *text)
{
    text += strspn(text, " \t");
    size_t length = strlen(text);
    while (length > 0 && (text[length - 1] == ' ' || text[length - 1] == '\t'))
        length--;
    bool quoted = length > 2 && text[0] == '"' && text[length - 1] == '"';
    text[length - quoted] = '\0';
    return text + quoted;
}

bool lines_resemble_data(const char *line)
{
    // A last column of `+` or `-` is left out.
    char text[LINE_BYTES + 1];
    line += strspn(line, LINES_SEPARATORS);
    size_t size = strnlen(line, LINE_BYTES);
    while (size > 0 && strchr(LINES_SEPARATORS "+-", line[size - 1]) != NULL)
        size--;
    memcpy(text, line, size);
    text[size] = '\0';
    // A number that ends the line, in a column of its own or after a word as short as "a" or "NaN".
    size_t word = strcspn(text, LINES_SEPARATORS);
    size_t column = strcspn(text, "\t,;|");
    uint64_t numbers[4];
    return lines_numbers(text + column, numbers, 4) > 0 ||
           (word <= SHORT_WORD && lines_numbers(text + word, numbers, 4) > 0);
}

bool lines_is_heading(const struct lines *lines)
{
    const char *text = lines->text + strspn(lines->text, LINES_SEPARATORS);
    return lines->number <= MOST_HEADING_LINES && strchr("0123456789+-.", *text) == NULL &&
           !lines_resemble_data(text);
}
