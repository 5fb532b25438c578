// How every layer reports a failure: a status, and one line that names the file and the cause.
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <inttypes.h>

#include "r2z.h"

struct error {
    r2z_status status;
    const char *subject; // the file that a failure without a name of its own belongs to
    r2z_error told;      // what the caller is told, once the status is not R2Z_OK
};

// Records "name: what". A null name stands for the error's subject. What follows the first "; " in
// the format is the advice, which names no command and no flag. The first failure is kept, since
// later ones are its consequences. Control bytes and broken UTF-8 are escaped.
void error_set(struct error *error, r2z_cause cause, r2z_status status, const char *name,
               const char *format, ...) __attribute__((format(printf, 5, 6)));

// Records "name: cannot action: reason", the reason being errno's.
void error_set_errno(struct error *error, const char *name, const char *action);

// Moves a failure that another thread recorded, unless one is recorded already.
void error_adopt(struct error *error, const struct error *other);

// The same as expressions that are false, for `return FAIL(...)`. With a cause, each program words
// the advice in the terms of its own options.
#define FAIL_WITH(...) (error_set(__VA_ARGS__), false)
#define FAIL(error, ...) FAIL_WITH(error, R2Z_CAUSE_OTHER, __VA_ARGS__)
// For a caller's callback that has returned false.
#define CANCELLED(error) FAIL(error, R2Z_STOPPED, NULL, "cancelled")
#define FAIL_ERRNO(...) (error_set_errno(__VA_ARGS__), false)

#endif
