// How every layer reports a failure: a kind, and one line that names the file and the cause.
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <stdbool.h>
#include <stddef.h>

// In the order of r2z_status.
enum error_kind {
    ERROR_NONE,
    ERROR_USAGE,   // the call's own arguments are wrong
    ERROR_SYSTEM,  // a system call failed
    ERROR_MEMORY,  // an allocation failed
    ERROR_FOREIGN, // the file is not of the format asked for
    ERROR_DATA,    // the file is of that format, but damaged or false
    ERROR_NEWER,   // the file needs a later release
    ERROR_LIMIT,   // the data is past a documented limit
    ERROR_STOPPED, // a callback asked to stop
    ERROR_CLOSED,  // the reader of the output pipe has gone
};

// What a caller may want to act on, or to give advice of its own for. In the order of r2z_cause.
enum error_cause {
    CAUSE_OTHER,
    CAUSE_SAME_FILE,
    CAUSE_SPARED_FILE,
    CAUSE_MOUNT_POINT,
    CAUSE_NOT_BUILT,
    CAUSE_NO_LINKS,
    CAUSE_NO_PAPER,
    CAUSE_ONLY_RUNS,
    CAUSE_DIRECTION,
    CAUSE_COUNT
};

struct error {
    enum error_kind kind;
    const char *subject; // the file that a failure without a name of its own belongs to
    enum error_cause cause;
    int number;         // errno, or 0
    size_t name_length; // of the message's start, up to its cause
    char message[1016];
};

// Records "name: cause". A null name stands for the error's subject. The first failure is kept,
// since later ones are its consequences. Control bytes and broken UTF-8 are escaped.
void error_set(struct error *error, enum error_kind kind, const char *name, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

// Records "name: cannot action: reason", the reason being errno's.
void error_set_errno(struct error *error, const char *name, const char *action);

// Moves a failure that another thread recorded, unless one is recorded already.
void error_adopt(struct error *error, const struct error *other);

// The same as expressions that are false, for `return FAIL(...)`.
#define FAIL(...) (error_set(__VA_ARGS__), false)
#define FAIL_WITH(error, why, ...)                                                                 \
    ((error)->cause = (error)->kind == ERROR_NONE ? (why) : (error)->cause,                        \
     FAIL(error, __VA_ARGS__))
#define FAIL_ERRNO(...) (error_set_errno(__VA_ARGS__), false)

#endif
