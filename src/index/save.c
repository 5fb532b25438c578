// Writes an open index to a file.
#include "base/progress.h"
#include "call.h"
#include "index/check.h"

enum { BYTES_PER_REPORT = 16 << 20 };

r2z_status r2z_save(const r2z_index *index, const char *output, const r2z_monitor *monitor,
                    r2z_error *error)
{
    const struct container *file = &index->file;
    struct error failure = {.subject = file->name};
    struct sink sink;
    bool ok = index_open_output(index, &sink, output, monitor, &failure) &&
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
