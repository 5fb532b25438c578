// Text as editors and spreadsheets save it: with a byte-order mark, in UTF-16, with any line ends.
#ifndef BASE_IO_LINES_H
#define BASE_IO_LINES_H

#include "base/io/stream.h"

enum { LINE_BYTES = 4096 };

struct lines {
    struct stream *stream;
    size_t unit;     // bytes in a code unit
    size_t low_byte; // its place in the unit
    bool after_return, inside_line;
    bool failed;
    bool unterminated; // the last line has no line end
    uint64_t number;   // of the line that was read last, from 1
    uint8_t decoded[LINE_BYTES];
    char text[LINE_BYTES + 1];
};

// At most LINE_BYTES of one line, without its line end. UTF-16 comes as UTF-8.
struct line_fragment {
    const uint8_t *bytes;
    size_t size;
    bool ends_line; // true for the last fragment of every line
};

bool lines_open(struct lines *lines, struct stream *stream);

// Reads the next fragment, which is valid until the next call. False at the end, or if `failed`.
bool lines_fragment(struct lines *lines, struct line_fragment *fragment);

// Reads the next line into `text`. False at the end, or if `failed`.
bool lines_whole(struct lines *lines);

// The same, passing over lines of nothing but blanks and separators, and Markdown's fences.
bool lines_next(struct lines *lines);

// Records "line N: cause", and returns false.
bool lines_refuse(const struct lines *lines, const char *cause);

// Cuts off the blanks and the quotes that editors and spreadsheets put around a name.
char *lines_bare(char *text);

#define LINES_SEPARATORS " \t,;|\"'"

// Reads whole numbers, perhaps in quotes or with an exact exponent, between blanks, commas,
// semicolons or bars. Returns how many; 0 if the line holds anything else, a number past 64 bits,
// or more than `most`.
size_t lines_numbers(const char *text, uint64_t *numbers, size_t most);

// Refuses the line in `text`, which is not that many numbers, with the best cause that it finds.
bool lines_refuse_numbers(const struct lines *lines, size_t columns, const char *expected);

// Whether a line looks like data whose first cell is faulty.
bool lines_resemble_data(const char *line);

// Whether a line that comes before the data is a title or a header, and not a faulty data line.
bool lines_is_heading(const struct lines *lines);

// Whether these first bytes of a file are text, in any of the encodings that lines_open knows.
bool lines_look_like_text(const uint8_t *bytes, size_t size);

#endif
