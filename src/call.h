// What each public function does on the way in and on the way out.
#ifndef CALL_H
#define CALL_H

#include "base/io/sink.h"

// Hands the recorded failure, if any, to the caller.
r2z_status call_end(const struct error *error, r2z_error *result);

// The converse, for one public function that calls another. False unless the status is R2Z_OK.
bool call_adopt(struct error *error, r2z_status status, const r2z_error *result);

// Of a symbol in memory.
bool call_check_width(size_t width, struct error *error);

bool call_check_threads(uint32_t threads, struct error *error);

// Finds `name` among the names that `name_of` lists, or refuses it with that list.
bool call_find_name(const char *name, const char *(*name_of)(size_t i), size_t *found,
                    struct error *error);

// An output is opened unless it would replace a file, or its name promises another format.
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
