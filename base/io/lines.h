// The lines of a text, with any line ends, and without a UTF-8 byte-order mark.
#ifndef BASE_IO_LINES_H
#define BASE_IO_LINES_H

#include <string.h>

#include "base/io/stream.h"

enum { LINE_BYTES = 4096 };

struct lines {
    struct stream *stream;
    bool after_return, inside_line;
    bool failed;
    bool unterminated; // the last line has no line end
    uint64_t number;   // of the line that was read last, from 1
    char text[LINE_BYTES + 1];
};

// At most LINE_BYTES of one line, without its line end.
struct line_fragment {
    const uint8_t *bytes;
    size_t size;
    bool ends_line; // true for the last fragment of every line
};

static inline bool is_blank(uint8_t byte)
{
    return byte == ' ' || byte == '\t';
}

// Refuses UTF-16.
bool lines_open(struct lines *lines, struct stream *stream);

// Reads the next fragment, which is valid until the next call. False at the end, or if `failed`.
bool lines_fragment(struct lines *lines, struct line_fragment *fragment);

// Reads the next line into `text`. False at the end, or if `failed`.
bool lines_whole(struct lines *lines);

// Records "line N: cause", and returns false.
bool lines_refuse(const struct lines *lines, const char *cause);

// Takes a UTF-8 byte-order mark, if that is next.
static inline void lines_skip_mark(struct stream *stream)
{
    stream->at += stream_peek(stream, 3) >= 3 && memcmp(stream->at, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
}

#define LINES_UTF16 "it is saved as UTF-16; save it as UTF-8"

// Reads back what r2z_escape has written of a line or a cell. False if `line` has no escape, or
// does not fit.
bool escape_undo(char *text, size_t size, const char *line);

#endif
