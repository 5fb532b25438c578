// The outputs of an open index: a copy of it, and the caller's reports.
#include "base/io/stream.h"
#include "index/index.h"

enum { BYTES_PER_REPORT = 16 << 20 };

bool index_open_output(const r2z_index *index, struct sink *sink, struct output output,
                       struct error *error)
{
    *sink = (struct sink){0};
    return stream_descriptor_differs(index->file.descriptor, index->file.name, output.path,
                                     error) &&
           output_open(sink, output, error);
}

r2z_status r2z_save(const r2z_index *index, const char *output, bool force,
                    const r2z_monitor *monitor, r2z_error *error)
{
    const struct container *file = &index->file;
    struct error failure = {.subject = file->name};
    struct sink sink = {0};
    bool ok = index_check_own_bwt(index, "saving", &failure) &&
              index_open_output(index, &sink, (struct output){output, "index", force, monitor},
                                &failure) &&
              check_whole_index(index, monitor, &failure);
    for (size_t done = 0, part; ok && done < file->size; done += part) {
        part = (size_t)min_u64(file->size - done, BYTES_PER_REPORT);
        ok = monitor_progress(monitor, "saving", done, file->size, &failure) &&
             sink_write(&sink, file->bytes + done, part);
    }
    if (ok)
        sink_commit(&sink);
    sink_close(&sink);
    return call_end(&failure, error);
}

static ssize_t write_to_sink(void *sink, const char *bytes, size_t size)
{
    return sink_write(sink, bytes, size) ? (ssize_t)size : 0;
}

r2z_status r2z_report_file(const r2z_index *index, const char *format, const char *output,
                           bool force,
                           r2z_status (*print)(void *context, FILE *stream, r2z_error *error),
                           void *context, const r2z_monitor *monitor, r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    struct sink sink;
    r2z_error own = {0};
    r2z_status status = R2Z_OK;
    if (index_open_output(index, &sink, (struct output){output, format, force, monitor},
                          &failure)) {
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
