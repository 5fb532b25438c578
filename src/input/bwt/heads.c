// Reads a pair of files, of each run's byte and of its length: the .heads and 5-byte .len of
// pfp-thresholds and Movi, or the .syms and 4-byte .len of grlBWT, which is a collection.
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "input/reader.h"

enum { GRLBWT_BYTES = 4, PFP_BYTES = 5 };

// Finds the .len file beside a .heads or .syms file.
static bool find_lengths(const char *heads, char path[PATH_MAX], struct error *error)
{
    if (!compression_stem_ends(heads, ".heads") && !compression_stem_ends(heads, ".syms"))
        return FAIL_WITH(
            error, R2Z_CAUSE_LENGTHS, R2Z_DATA, NULL,
            "one half of a pair, whose input is the .heads or .syms file; name the lengths' "
            "file too, if this is the other");
    int length = (int)((const char *)memrchr(heads, '.', compression_stem(heads)) - heads);
    const char *packed = "";
    for (size_t i = 0; packed != NULL; packed = compression_suffix(i++)) {
        for (int upper = 0; upper < 2; upper++) {
            snprintf(path, PATH_MAX, "%.*s%s%s", length, heads, upper ? ".LEN" : ".len", packed);
            if (access(path, F_OK) == 0)
                return true;
        }
    }
    return FAIL_WITH(
        error, R2Z_CAUSE_LENGTHS, R2Z_DATA, NULL,
        "one half of a pair: %.*s.len is missing; put it there, or name the lengths' file",
        length < 300 ? length : 300, heads);
}

static bool add_runs(struct reader *reader, const uint8_t *heads, uint64_t count,
                     const uint8_t *lengths, size_t width)
{
    struct runs *runs = reader->runs;
    if (!run_array_reserve(&runs->array, count, (r2z_run){0, 0}, reader->error))
        return false;
    // grlBWT's split_runs writes records of length zero.
    struct run_batch batch = {runs, .error = reader->error};
    for (uint64_t i = 0; i < count; i++) {
        const uint8_t *at = lengths + i * width;
        uint64_t length = width == PFP_BYTES ? load_le(at, PFP_BYTES) : load_le(at, GRLBWT_BYTES);
        if (length > 0 && !run_batch_add(&batch, (r2z_run){heads[i], length}))
            return false;
    }
    if (!run_batch_flush(&batch))
        return false;
    runs->collection = width == GRLBWT_BYTES || reader->options->collection;
    runs->advice = "check that the two files are whole and belong together";
    runs_mark_smallest(runs);
    return runs->collection || runs->marker <= 1 || runs->n == 0 ||
           FAIL_WITH(
               reader->error, R2Z_CAUSE_COLLECTION, R2Z_DATA, NULL,
               "no terminator: it holds no byte 0 or 1; read it as a collection if its smallest "
               "byte ends each of its strings");
}

static bool read_lengths(struct reader *reader, const char *path, const uint8_t *heads,
                         uint64_t count)
{
    struct stream stream = {0};
    struct reader other = *reader;
    other.stream = &stream;
    other.bytes = 0;
    uint8_t *lengths = NULL;
    uint64_t size = 0;
    if (stream_differs(path, reader->output, reader->error) &&
        stream_open(&stream, path, reader->error) && unpack_stream_if_sound(&stream))
        lengths = reader_slurp(&other, PFP_BYTES * count, &size);
    bool ok = lengths != NULL;
    if (ok && size != PFP_BYTES * count && size != GRLBWT_BYTES * count)
        ok = FAIL(reader->error, R2Z_DATA, stream.name,
                  "it does not hold 4 or 5 bytes for each of the %" PRIu64 " runs of %.300s: one "
                  "is cut short, or they are no pair",
                  count, reader->stream->name);
    ok = ok && add_runs(reader, heads, count, lengths,
                        size == PFP_BYTES * count ? PFP_BYTES : GRLBWT_BYTES);
    memory_free(lengths);
    stream_close(&stream);
    return ok;
}

bool read_heads(struct reader *reader)
{
    char beside[PATH_MAX];
    const char *path = reader->options->lengths;
    if (path == NULL && !find_lengths(reader->path, beside, reader->error))
        return false;
    uint64_t count;
    uint8_t *heads = reader_slurp(reader, UINT64_MAX, &count);
    bool ok = heads != NULL && read_lengths(reader, path != NULL ? path : beside, heads, count);
    memory_free(heads);
    return ok;
}
