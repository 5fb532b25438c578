// Reads the output of libdivsufsort's divbwt() or of libsais_bwt(), with its primary index.

#include "input/reader.h"

enum { BYTE_KEYS = 257 };

bool divbwt_name_keys(struct runs *runs, struct error *error)
{
    runs->values = memory_new(BYTE_KEYS, sizeof *runs->values, error);
    for (uint64_t key = 1; runs->values != NULL && key < BYTE_KEYS; key++)
        runs->values[key] = key - 1;
    return runs->values != NULL;
}

bool divbwt_add(struct runs *runs, const uint8_t *bytes, size_t size, uint64_t primary,
                struct error *error)
{
    if (runs->values == NULL && !divbwt_name_keys(runs, error))
        return false;
    if (primary < runs->n || primary - runs->n > size)
        return runs_add_bytes(runs, bytes, size, 1, error);
    size_t before = (size_t)(primary - runs->n);
    return runs_add_bytes(runs, bytes, before, 1, error) && runs_add(runs, 0, 1, error) &&
           runs_add_bytes(runs, bytes + before, size - before, 1, error);
}

bool read_divbwt(struct reader *reader)
{
    struct stream *stream = reader->stream;
    uint64_t primary = reader->options->primary;
    for (size_t ready; (ready = stream_peek(stream, 1)) > 0; stream->at += ready)
        if (!reader_proceed(reader) ||
            !divbwt_add(reader->runs, stream->at, ready, primary, reader->error))
            return false;
    reader->runs->advice = "check the primary index, and that the file is whole";
    return primary <= stream->filled ||
           FAIL_WITH(reader->error, R2Z_CAUSE_PRIMARY, R2Z_DATA, NULL,
                     "the primary index %" PRIu64 " is past its %" PRIu64
                     " bytes: it is wrong, or the file is %s",
                     primary, stream->filled, stream->filled == 0 ? "empty" : "cut short");
}
