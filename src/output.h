// Opens an output, unless it would replace a file or its name promises another format.
#ifndef OUTPUT_H
#define OUTPUT_H

#include "base/io/sink.h"

struct output {
    const char *path;
    const char *format; // one of the table in output.c; null for a text, which may be of any kind
    bool force;
    const r2z_monitor *monitor;
};

// Close the sink even after a failure.
bool output_open(struct sink *sink, struct output output, struct error *error);

// The part of that which holds the name against the format, for a format that is known only later.
bool output_check_name(const char *path, const char *format, struct error *error);

// Takes a committed memory sink's little-endian symbols of this width, for the caller.
r2z_buffer output_take_buffer(struct sink *sink, size_t width);

#endif
