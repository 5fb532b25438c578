// What each public function does on the way in and on the way out.
#ifndef CALL_H
#define CALL_H

#include "base/error.h"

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

#endif
