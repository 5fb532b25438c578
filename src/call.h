// What each public function does on the way in and on the way out.
#ifndef CALL_H
#define CALL_H

#include "base/io/sink.h"
#include "format/kinds.h"
#include "r2z.h"

// Hands the recorded failure, if any, to the caller.
r2z_status call_end(const struct error *error, r2z_error *result);

// The converse, for one public function that calls another. False unless the status is R2Z_OK.
bool call_adopt(struct error *error, r2z_status status, const r2z_error *result);

// Of a symbol in memory.
bool call_check_width(size_t width, struct error *error);

// Refuses options that a later release defines, and too many threads.
bool call_check_options(const void *reserved, size_t size, uint32_t threads, struct error *error);

// Finds `name` among the names that `name_of` lists, or refuses it with that list.
bool call_find_name(const char *name, const char *(*name_of)(size_t i), size_t *found,
                    struct error *error);

// Opens the output, unless it is the file behind `input`, which may be null. Once it is committed,
// its name is held against its first bytes.
bool call_open_output(struct sink *sink, const char *output, const char *input,
                      const r2z_monitor *monitor, struct error *error);

// Takes a committed memory sink's little-endian symbols of this width, for the caller.
r2z_buffer call_take_buffer(struct sink *sink, size_t width);

// Warns if the name promises compression, or another kind than the one written, which may be null.
void call_warn_of_name(const char *output, const struct kind *written, const r2z_monitor *monitor);

// A sink's `approve` for a text that must not replace a data file of another kind.
bool call_approve_text(const struct sink *sink, const uint8_t *bytes, size_t size);

#endif
