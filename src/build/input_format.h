// The input formats, with their readers and their options.
#ifndef BUILD_INPUT_FORMAT_H
#define BUILD_INPUT_FORMAT_H

#include "input/reader.h"

// The options that a format takes, beyond those that all do.
enum { TAKES_COLLECTION = 1, TAKES_ORDER = 2, TAKES_PRIMARY = 4, TAKES_LENGTHS = 8 };

enum content { CONTENT_BWT, CONTENT_TEXT, CONTENT_SEQUENCES };

struct input_format {
    const char *name;
    enum content content;
    unsigned options;
    bool (*read)(struct reader *reader);
};

// Null, with a usage error that lists the formats, for an unknown name.
const struct input_format *input_format_named(const char *name, struct error *error);

// Refuses a file whose format is unclear, with the formats that it could be in.
void input_format_refuse_unclear(struct stream *stream);

#endif
