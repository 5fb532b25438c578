// Composes error messages as single printable lines.
#include "base/error.h"

#include <bsd/string.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/escape.h"

// A longer name loses its front, so that the cause always fits.
enum { NAME_BYTES = 400 };

static void append_printable(char *line, size_t size, const char *text)
{
    escape_text(line + strlen(line), size - strlen(line), text);
}

void error_set(struct error *error, enum error_kind kind, const char *name, const char *format, ...)
{
    if (error->kind != ERROR_NONE)
        return;
    char cause[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);

    error->kind = kind;
    error->message[0] = '\0';
    if (name == NULL)
        name = error->subject;
    if (name != NULL) {
        if (strlen(name) > NAME_BYTES) {
            name += strlen(name) - NAME_BYTES;
            strlcpy(error->message, "...", sizeof error->message);
        }
        append_printable(error->message, NAME_BYTES + 100, name);
        strlcat(error->message, ": ", sizeof error->message);
    }
    error->name_length = strlen(error->message);
    append_printable(error->message, sizeof error->message, cause);
}

void error_set_errno(struct error *error, const char *name, const char *action)
{
    int code = errno;
    enum error_kind kind = ERROR_SYSTEM;
    if (code == EPIPE)
        kind = ERROR_CLOSED;
    else if (code == ENOMEM)
        kind = ERROR_MEMORY;
    if (error->kind == ERROR_NONE)
        error->number = code;
    char reason[128];
    error_set(error, kind, name, "cannot %s: %s", action, strerror_r(code, reason, sizeof reason));
}

void error_adopt(struct error *error, const struct error *other)
{
    if (error->kind != ERROR_NONE || other->kind == ERROR_NONE)
        return;
    const char *subject = error->subject;
    *error = *other;
    error->subject = subject;
}
