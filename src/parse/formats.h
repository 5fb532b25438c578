// The parse formats that r2z writes and reads.
#ifndef PARSE_FORMATS_H
#define PARSE_FORMATS_H

#include "base/error.h"

enum parse_coding { PARSE_TSV, PARSE_LZ77, PARSE_FIXED, PARSE_BEDPE };

struct parse_format {
    const char *name;
    enum parse_coding coding;
    size_t width; // of a source and of a length, if fixed
};

// Null, with a usage error that lists the formats, for an unknown name.
const struct parse_format *parse_format_named(const char *name, struct error *error);

#endif
