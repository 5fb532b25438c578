// Reads a file of regions.
#include <string.h>
#include <strings.h>

#include "base/io/decimal.h"
#include "base/io/list_file.h"
#include "call.h"

// A name may be `track`, or start with `#`. So a remark or BED's header needs more words after
// that, of which the first is no number.
static bool is_remark(const char *text)
{
    size_t length = strcspn(text, " \t");
    const char *next = text + length + strspn(text + length, " \t");
    bool has_words = *next != '\0' && !is_digit(*next);
    if (text[0] == '#')
        return length == 1 ? text[1] != '\t' || has_words : has_words;
    static const char *const headers[] = {"track", "browser", "chrom"};
    for (size_t i = 0; has_words && i < sizeof headers / sizeof *headers; i++)
        if (length == strlen(headers[i]) && strncasecmp(text, headers[i], length) == 0)
            return true;
    return false;
}

struct region_taker {
    bool (*take)(void *context, const char *region);
    void *context;
};

static bool take_line(void *context, struct lines *lines)
{
    const struct region_taker *taker = context;
    const char *region = lines_bare(lines->text);
    return is_remark(region) || taker->take(taker->context, region) ||
           FAIL(lines->stream->error, R2Z_STOPPED, NULL, "cancelled");
}

r2z_status r2z_read_regions(const char *file, const char *output,
                            bool (*take)(void *context, const char *region), void *context,
                            r2z_error *error)
{
    struct error failure = {.subject = stream_name(file)};
    struct list_file list = {NULL, lines_next, take_line, &(struct region_taker){take, context}};
    if (stream_differs(file, output, &failure))
        list_file_read(file, list, &failure);
    return call_end(&failure, error);
}
