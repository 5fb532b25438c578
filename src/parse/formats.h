// The parse formats that r2z writes and reads.
#ifndef PARSE_FORMATS_H
#define PARSE_FORMATS_H

#include <stddef.h>

#include "base/error.h"
#include "r2z.h"

enum parse_coding { PARSE_TSV, PARSE_LZ77, PARSE_FIXED, PARSE_BEDPE };

struct parse_format {
    const char *name;
    enum parse_coding coding;
    size_t width; // of a source and of a length, if fixed
};

// Null, with a usage error that lists the formats, for an unknown name.
const struct parse_format *parse_format_named(const char *name, struct error *error);

// Warns if the output's name promises compression or, if `format` is null, another format.
void parse_format_check_name(const char *format, const char *output, const r2z_monitor *monitor);

#endif
