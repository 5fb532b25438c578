// Reads a file of regions.
#include "base/lines.h"
#include "base/unpack.h"
#include "call.h"

// A name may start with `#`, so a remark needs a blank after that.
static bool is_remark(const char *text)
{
    return text[0] == '#' && (text[1] == ' ' || text[1] == '\0');
}

r2z_status r2z_read_regions(const char *file, const char *output,
                            bool (*take)(void *context, const char *region), void *context,
                            r2z_error *error)
{
    struct error failure = {.subject = stream_name(file)};
    struct stream stream = {0};
    struct lines lines;
    bool ok = stream_differs(file, output, &failure) && stream_open(&stream, file, &failure) &&
              unpack_stream(&stream) && lines_open(&lines, &stream);
    while (ok && lines_next(&lines)) {
        const char *region = lines_bare(lines.text);
        ok = is_remark(region) || take(context, region) ||
             FAIL(&failure, ERROR_STOPPED, NULL, "cancelled");
    }
    if (stream.lacks_end_block)
        error_set(&failure, ERROR_DATA, NULL, "cut short: the BGZF end block is missing");
    stream_close(&stream);
    return call_end(&failure, error);
}
