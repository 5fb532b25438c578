// Composes error messages as single printable lines.
#include "base/error.h"

#include <bsd/string.h>
#include <errno.h>
#include <stdarg.h>
#include <string.h>

// A longer name loses its front, so that the cause always fits.
enum { NAME_BYTES = 400 };

static void append_printable(char *line, size_t size, const char *text)
{
    r2z_escape(line + strlen(line), size - strlen(line), text, R2Z_FOR_LINE);
}

static void tell_name(r2z_error *told, const char *name)
{
    if (strlen(name) < sizeof told->file)
        strlcpy(told->file, name, sizeof told->file);
    if (strlen(name) > NAME_BYTES) {
        name += strlen(name) - NAME_BYTES;
        strlcpy(told->message, "...", sizeof told->message);
    }
    append_printable(told->message, NAME_BYTES + 100, name);
    strlcat(told->message, ": ", sizeof told->message);
}

void error_set(struct error *error, r2z_cause cause, r2z_status status, const char *name,
               const char *format, ...)
{
    if (error->status != R2Z_OK)
        return;
    r2z_error *told = &error->told;
    error->status = status;
    *told = (r2z_error){.cause = cause};
    if (name != NULL || error->subject != NULL)
        tell_name(told, name != NULL ? name : error->subject);

    // The format is parted and not the text, since a user's name may hold "; " too.
    const char *divider = strstr(format, "; ");
    char front[sizeof told->message], text[sizeof told->message + sizeof told->advice];
    strlcpy(front, format, divider != NULL ? (size_t)(divider - format) + 1 : sizeof front);
    va_list arguments;
    va_start(arguments, format);
    size_t length = (size_t)vsnprintf(text, sizeof text, front, arguments);
    va_end(arguments);
    append_printable(told->message, sizeof told->message, text);
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (length + 2 < strlen(text))
        append_printable(told->advice, sizeof told->advice, text + length + 2);
}

void error_set_errno(struct error *error, const char *name, const char *action)
{
    int code = errno;
    if (error->status != R2Z_OK)
        return;
    r2z_status status = code == EPIPE ? R2Z_CLOSED : code == ENOMEM ? R2Z_MEMORY : R2Z_SYSTEM;
    char reason[128];
    error_set(error, R2Z_CAUSE_OTHER, status, name, "cannot %s: %s", action,
              strerror_r(code, reason, sizeof reason));
    error->told.system_error = code;
}

void error_adopt(struct error *error, const struct error *other)
{
    if (error->status != R2Z_OK || other->status == R2Z_OK)
        return;
    error->status = other->status;
    error->told = other->told;
}
