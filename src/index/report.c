// Gives the caller a stdio stream whose bytes go to a sink.
#include "call.h"
#include "index/index.h"

static ssize_t write_to_sink(void *sink, const char *bytes, size_t size)
{
    return sink_write(sink, bytes, size) ? (ssize_t)size : 0;
}

r2z_status r2z_report_file(const r2z_index *index, const char *output,
                           r2z_status (*print)(void *context, FILE *stream, r2z_error *error),
                           void *context, const r2z_monitor *monitor, r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    struct sink sink;
    r2z_error own = {0};
    r2z_status status = R2Z_OK;
    if (index_open_output(index, &sink, output, monitor, &failure)) {
        FILE *stream = fopencookie(&sink, "w", (cookie_io_functions_t){.write = write_to_sink});
        if (stream == NULL) {
            error_set_errno(&failure, sink.name, "open a stream");
        } else {
            status = print(context, stream, &own);
            if (fclose(stream) == 0 && status == R2Z_OK && failure.status == R2Z_OK)
                sink_commit(&sink);
        }
    }
    sink_close(&sink);
    // A failed write is the cause of whatever `print` reports after it.
    if (failure.status != R2Z_OK || status == R2Z_OK)
        return call_end(&failure, error);
    if (error != NULL)
        *error = own;
    return status;
}
