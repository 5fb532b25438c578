// Reads ropebwt3's plain text: one of $ACGTN for each position, in that order, and a newline.
#include <stdio.h>

#include "base/io/lines.h"
#include "input/reader.h"

static bool refuse(const struct reader *reader, size_t at, bool ended)
{
    uint8_t byte = reader->stream->at[at];
    char what[8];
    snprintf(what, sizeof what, byte > ' ' && byte <= '~' ? "'%c'" : "0x%02x", byte);
    return FAIL(reader->error, R2Z_DATA, NULL,
                "not ropebwt3's plain text, one line of $ACGTN: byte %" PRIu64
                " is %s%s; remove what is stray, or for other plain BWTs take the format `bwt`",
                stream_offset(reader->stream) + at, what, ended ? ", after the line's end" : "");
}

bool read_ropebwt(struct reader *reader)
{
    static const char letters[] = "$ACGTN";
    enum { BLANK = sizeof letters, OTHER };
    uint8_t codes[256];
    memset(codes, OTHER, sizeof codes);
    for (uint8_t code = 0; letters[code] != '\0'; code++)
        codes[(uint8_t)letters[code]] = code;
    codes['\n'] = codes['\r'] = codes[' '] = codes['\t'] = BLANK;

    struct stream *stream = reader->stream;
    struct runs *runs = reader->runs;
    lines_skip_mark(stream);
    while (stream_peek(stream, 1) > 0 && codes[*stream->at] == BLANK)
        stream->at++;
    bool ended = false;
    for (size_t ready; (ready = stream_peek(stream, 1)) > 0; stream->at += ready) {
        size_t count = 0;
        for (; !ended && count < ready && codes[stream->at[count]] < BLANK; count++)
            stream->at[count] = codes[stream->at[count]];
        for (size_t i = count; i < ready; i++, ended = true)
            if (codes[stream->at[i]] != BLANK)
                return refuse(reader, i, ended);
        if (!reader_proceed(reader) || !runs_add_bytes(runs, stream->at, count, 0, reader->error))
            return false;
    }
    runs->collection = true;
    runs->advice = ended ? ROPEBWT_ADVICE : "it lacks its final newline, so it may be cut short";
    return runs_name_keys(runs, DNA_LETTERS, reader->error);
}
