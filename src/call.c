// The boundary between the public functions and the library's own conventions.
#include "call.h"

#include <bsd/string.h>
#include <stdarg.h>

#include "base/compression.h"
#include "base/escape.h"
#include "base/memory.h"
#include "base/symbols.h"
#include "format/kinds/guard.h"
#include "format/kinds/signatures.h"
#include "monitor.h"

const char *r2z_version(void)
{
    return PACKAGE_VERSION;
}

void r2z_escape(char *line, size_t size, const char *text)
{
    if (size > 0)
        escape_text(line, size, text);
}

void r2z_escape_cell(char *line, size_t size, const char *text)
{
    if (size > 0)
        escape_cell(line, size, text);
}

#define SAME(name) ((int)ERROR_##name == (int)R2Z_##name)
_Static_assert(SAME(USAGE) && SAME(SYSTEM) && SAME(MEMORY) && SAME(FOREIGN) && SAME(DATA) &&
                   SAME(NEWER) && SAME(LIMIT) && SAME(STOPPED) && SAME(CLOSED),
               "a kind is cast to its status, and back");

// Released programs allocate an r2z_error, so it cannot grow. These follow the longest message.
struct error_tail {
    uint16_t cause, number, start, end;
};

enum { MESSAGE_BYTES = sizeof(r2z_error) - sizeof(struct error_tail) };

static void fill_error(r2z_error *result, const struct error *error)
{
    static const char *const advice[CAUSE_COUNT] = {
        [CAUSE_SAME_FILE] = "; give -o another name",
        [CAUSE_SPARED_FILE] = "; give -o another name, or --force",
        [CAUSE_MOUNT_POINT] =
            "; mount its folder instead, or give -o - and redirect the output to it"};
    const char *end = strstr(error->message + error->name_length, "; ");
    struct error_tail tail = {
        (uint16_t)error->cause, (uint16_t)error->number, (uint16_t)error->name_length,
        (uint16_t)(end != NULL ? (size_t)(end - error->message) : strlen(error->message))};
    strlcpy(result->message, error->message, MESSAGE_BYTES);
    if (advice[error->cause] != NULL)
        strlcat(result->message, advice[error->cause], MESSAGE_BYTES);
    memcpy(result->message + MESSAGE_BYTES, &tail, sizeof tail);
}

r2z_failure r2z_error_failure(const r2z_error *error)
{
    struct error_tail tail;
    memcpy(&tail, error->message + MESSAGE_BYTES, sizeof tail);
    return (r2z_failure){(r2z_cause)tail.cause, tail.number, tail.start, tail.end};
}

r2z_status call_end(const struct error *error, r2z_error *result)
{
    if (result != NULL)
        fill_error(result, error);
    return (r2z_status)error->kind;
}

void monitor_warn(const r2z_monitor *monitor, const char *name, const char *format, ...)
{
    struct error line = {0};
    char text[sizeof R2Z_WARNING + sizeof line.message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    error_set(&line, ERROR_DATA, name, "%s", text);
    snprintf(text, sizeof text, R2Z_WARNING "%s", line.message);
    monitor_note(monitor, text);
}

void monitor_warn_of_stream(const r2z_monitor *monitor, const struct stream *stream)
{
    if (stream->lacks_end_block)
        monitor_warn(monitor, stream->name,
                     "the BGZF end block is missing, so it may be cut short");
}

bool call_adopt(struct error *error, r2z_status status, const r2z_error *result)
{
    if (status == R2Z_OK)
        return true;
    r2z_failure failure = r2z_error_failure(result);
    struct error other = {(enum error_kind)status, NULL, (enum error_cause)failure.cause,
                          failure.system_error, .name_length = failure.start};
    strlcpy(other.message, result->message, sizeof other.message);
    error_adopt(error, &other);
    return false;
}

bool call_check_width(size_t width, struct error *error)
{
    return width == 1 || width == 2 || width == 4 || width == 8 ||
           FAIL(error, ERROR_USAGE, NULL, "a symbol has 1, 2, 4 or 8 bytes");
}

bool call_check_options(const void *reserved, size_t size, uint32_t threads, struct error *error)
{
    for (size_t i = 0; i < size; i++)
        if (((const uint8_t *)reserved)[i] != 0)
            return FAIL(error, ERROR_USAGE, NULL, "the reserved options must be zero");
    if (threads > R2Z_MAX_THREADS)
        return FAIL(error, ERROR_USAGE, NULL, "at most %d threads can be used", R2Z_MAX_THREADS);
    return true;
}

bool call_find_name(const char *name, const char *(*name_of)(size_t i), size_t *found,
                    struct error *error)
{
    char valid[256] = "";
    for (*found = 0; name_of(*found) != NULL; ++*found) {
        if (strcmp(name, name_of(*found)) == 0)
            return true;
        strlcat(valid, *found > 0 ? ", " : "", sizeof valid);
        strlcat(valid, name_of(*found), sizeof valid);
    }
    return FAIL(error, ERROR_USAGE, NULL, "unknown format '%.40s'; the formats are %s", name,
                valid);
}

static void warn_of_kind(const char *output, const struct kind *written, const r2z_monitor *monitor)
{
    const struct kind *promised = kind_by_name(output);
    // Any text may be called .txt, and a lone number is a table and JSON too.
    if (promised == NULL || kind_has_suffix(written, output) || written->role == ROLE_NUMBER ||
        (written->magic == NULL && compression_stem_ends(output, ".txt")))
        return;
    bool is_parse = written->role == ROLE_PARSE && written->format != NULL;
    char advice[64] = "";
    if (is_parse && promised->role == ROLE_PARSE)
        snprintf(advice, sizeof advice, "; for %s give --format %s", promised->format,
                 promised->format);
    else if (is_parse && written->magic != NULL)
        strlcpy(advice, "; for text give --format tsv", sizeof advice);
    monitor_warn(monitor, output, "it is written as %s, despite its name%s",
                 is_parse ? written->format : written->name, advice);
}

void call_warn_of_name(const char *output, const struct kind *written, const r2z_monitor *monitor)
{
    if (written != NULL)
        warn_of_kind(output, written, monitor);
    if (output[compression_stem(output)] != '\0')
        monitor_warn(monitor, output, "it is not compressed, despite its name");
}

// A decoded text may itself be a compressed file, or one of any kind.
static void check_name(const struct sink *sink)
{
    const struct kind *written = kind_by_bytes(sink->start, sink->start_size);
    if (compression_of(sink->start, sink->start_size) == NULL)
        call_warn_of_name(sink->name,
                          written != NULL && written->role != ROLE_FOREIGN &&
                                  written->resembles != resembles_dna_bwt
                              ? written
                              : NULL,
                          sink->context);
}

bool call_open_output(struct sink *sink, const char *output, const char *input,
                      const r2z_monitor *monitor, struct error *error)
{
    struct sink_watcher watcher = {0};
    if (monitor != NULL)
        watcher = (struct sink_watcher){monitor->temporary, monitor->context};
    *sink = (struct sink){0};
    if ((input != NULL && !stream_differs(input, output, error)) ||
        !sink_open(sink, output, watcher, error))
        return false;
    sink->committed = check_name;
    sink->context = monitor;
    return true;
}

bool call_approve_text(const struct sink *sink, const uint8_t *bytes, size_t size)
{
    return sink->temporary == NULL ||
           guard_output(sink->name, (struct newcomer){NEW_TEXT, bytes, size}, sink->error);
}

r2z_buffer call_take_buffer(struct sink *sink, size_t width)
{
    r2z_buffer buffer = {sink->held, (size_t)sink->written / width, width};
    for (size_t i = 0; __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ && i < buffer.length; i++)
        symbols_reverse(sink->held + i * width, sink->held + (i + 1) * width, 1);
    memory_trim(sink->held, (size_t)sink->written);
    sink->held = NULL;
    return buffer;
}

void r2z_buffer_free(r2z_buffer *buffer)
{
    memory_free(buffer->symbols);
    *buffer = (r2z_buffer){0};
}
