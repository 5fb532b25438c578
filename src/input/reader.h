// What the reader of each format is given, and the readers.
#ifndef INPUT_READER_H
#define INPUT_READER_H

#include <limits.h>

#include "base/progress.h"
#include "format/kinds.h"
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

// ropebwt3's six codes. It has no end marker of its own to offer.
#define DNA_LETTERS "\nACGTN"

#define ROPEBWT_ADVICE                                                                             \
    "rebuild it from the sequences with ropebwt3 (with -2 if any is empty); its plain2fmd is "     \
    "wrong for a file that sorts N before T or ends in a newline"

// Each fills the runs, with their marker and whether they are a collection.
bool read_bwt(struct reader *reader);
bool read_runs(struct reader *reader);
bool read_fmd(struct reader *reader);
bool read_bre(struct reader *reader);
bool read_ropebwt(struct reader *reader);
bool read_rl_bwt(struct reader *reader);
bool read_heads(struct reader *reader);
bool read_divbwt(struct reader *reader);
bool read_bwa(struct reader *reader);

// libdivsufsort gives a BWT as bytes without the terminator, and that one's position.

// Makes key 0 the terminator, and each byte's key one more than its value.
bool divbwt_name_keys(struct runs *runs, struct error *error);

// Appends bytes that start at position `runs->n`, with the terminator at its position among or
// after them.
bool divbwt_add(struct runs *runs, const uint8_t *bytes, size_t size, uint64_t primary,
                struct error *error);

#endif
