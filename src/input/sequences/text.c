// Reads any bytes as a text, or as its next part.
#include "input/reader.h"

bool read_text(struct reader *reader)
{
    struct stream *stream = reader->stream;
    for (size_t ready; (ready = stream_peek(stream, 1)) > 0; stream->at += ready)
        if (!reader_proceed(reader) || !text_add(reader->text, stream->at, ready))
            return false;
    return true;
}
