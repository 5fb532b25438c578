// What the reader of each format is given, and the readers of texts.
#ifndef INPUT_READER_H
#define INPUT_READER_H

#include "base/io/stream.h"
#include "base/progress.h"
#include "format/signatures.h"
#include "input/runs.h"
#include "input/text_sink.h"

struct reader {
    const char *path, *output;
    const r2z_build_options *options;
    const r2z_monitor *monitor;
    struct stream *stream;
    struct runs *runs;     // what the reader of a BWT fills
    struct text_sink text; // what the others add to, file after file
    struct error *error;
    uint64_t reported;            // the stream's `filled` at the last report
    uint64_t bytes_before, bytes; // stored bytes of the earlier inputs, and of all or else 0
};

// Reports progress once for each buffer. False if the user cancels.
static inline bool reader_proceed(struct reader *reader)
{
    const struct stream *stream = reader->stream;
    if (reader->reported == stream->filled)
        return true;
    reader->reported = stream->filled;
    return monitor_progress(reader->monitor, "reading", reader->bytes_before + stream->file_done,
                            reader->bytes, reader->error);
}

// The next `size` bytes, at most STREAM_BUFFER. Null, with the error set, if the file ends inside
// `what` or the user cancels.
const uint8_t *reader_take(struct reader *reader, size_t size, const char *what);
bool reader_skip(struct reader *reader, uint64_t size, const char *what);
bool reader_expect_end(struct reader *reader, const char *after);

// Reads all that is left, or more than `most` bytes of it. The caller frees the result.
uint8_t *reader_slurp(struct reader *reader, uint64_t most, uint64_t *size);

bool read_text(struct reader *reader);
bool read_fasta(struct reader *reader);
bool read_fastq(struct reader *reader);

#endif
