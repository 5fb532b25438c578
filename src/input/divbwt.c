// Reads the output of libdivsufsort's divbwt() or of libsais_bwt(), with its primary index.
#include <inttypes.h>

#include "input/reader.h"
#include "text/suffix_sort.h"

bool read_divbwt(struct reader *reader)
{
    struct stream *stream = reader->stream;
    uint64_t primary = reader->options->primary;
    for (size_t ready; (ready = stream_peek(stream, 1)) > 0; stream->at += ready)
        if (!reader_proceed(reader) ||
            !suffix_sort_add(reader->runs, stream->at, ready, primary, reader->error))
            return false;
    reader->runs->advice = "check --primary, and that the file is whole";
    return primary <= stream->filled ||
           FAIL(reader->error, ERROR_DATA, NULL,
                "--primary %" PRIu64 " is past its %" PRIu64
                " bytes: it is wrong, or the file is %s",
                primary, stream->filled, stream->filled == 0 ? "empty" : "cut short");
}
