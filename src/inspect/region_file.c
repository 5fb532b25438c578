// Reads a file of regions.
#include "base/list_file.h"
#include "call.h"

// A name may start with `#`, so a remark needs a blank after that.
static bool is_remark(const char *text)
{
    return text[0] == '#' && (text[1] == ' ' || text[1] == '\0');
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
           FAIL(lines->stream->error, ERROR_STOPPED, NULL, "cancelled");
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
