// The boundary between the public functions and the library's own conventions.
#include "call.h"

#include <bsd/string.h>
#include <stdarg.h>

#include "base/escape.h"
#include "base/io/compression.h"
#include "base/memory.h"
#include "base/progress.h"
#include "base/symbols.h"
#include "format/guard.h"
#include "format/signatures.h"

const char *r2z_version(void)
{
    return PACKAGE_VERSION;
}

r2z_status call_end(const struct error *error, r2z_error *result)
{
    if (result != NULL)
        *result = error->told;
    return error->status;
}

bool call_adopt(struct error *error, r2z_status status, const r2z_error *result)
{
    if (status != R2Z_OK)
        error_adopt(error, &(struct error){status, .told = *result});
    return status == R2Z_OK;
}

bool call_check_width(size_t width, struct error *error)
{
    return width == 1 || width == 2 || width == 4 || width == 8 ||
           FAIL(error, R2Z_USAGE, NULL, "a symbol has 1, 2, 4 or 8 bytes");
}

bool call_check_options(const void *reserved, size_t size, uint32_t threads, struct error *error)
{
    for (size_t i = 0; i < size; i++)
        if (((const uint8_t *)reserved)[i] != 0)
            return FAIL(error, R2Z_USAGE, NULL, "the reserved options must be zero");
    if (threads > R2Z_MAX_THREADS)
        return FAIL(error, R2Z_USAGE, NULL, "at most %d threads can be used", R2Z_MAX_THREADS);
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
    return FAIL(error, R2Z_USAGE, NULL, "unknown format '%.40s'; the formats are %s", name, valid);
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
