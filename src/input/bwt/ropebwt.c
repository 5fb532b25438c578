// Reads ropebwt3's plain text: one of $ACGTN for each position, in that order, and a newline.
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/io/byte_order_mark.h"
#include "input/bwt/strays.h"
#include "input/reader.h"

static bool refuse(const struct reader *reader, size_t at, size_t ready, bool ended)
{
    const uint8_t *bytes = reader->stream->at + at;
    const char *stray = strays_name(bytes, ready - at);
    char what[48];
    if (stray != NULL)
        snprintf(what, sizeof what, "a %s", stray);
    else
        snprintf(what, sizeof what, *bytes > ' ' && *bytes <= '~' ? "'%c'" : "0x%02x", *bytes);
    return FAIL(reader->error, R2Z_DATA, NULL,
                "not ropebwt3's plain text, one line of $ACGTN: byte %" PRIu64
                " is %s%s; for other plain BWTs give --from bwt",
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
    codes['\n'] = codes['\r'] = codes[' '] = codes['\t'] = codes[0x1a] = BLANK;

    struct stream *stream = reader->stream;
    struct runs *runs = reader->runs;
    size_t first = stream_peek(stream, 3);
    struct byte_order_mark mark = byte_order_mark(stream->at, first);
    if (mark.encoding == MARKED_UTF8)
        stream->at += mark.length;
    while (stream_peek(stream, 1) > 0 && codes[*stream->at] == BLANK)
        stream->at++;
    bool ended = false;
    for (size_t ready; (ready = stream_peek(stream, 1)) > 0; stream->at += ready) {
        size_t count = 0;
        for (; !ended && count < ready && codes[stream->at[count]] < BLANK; count++)
            stream->at[count] = codes[stream->at[count]];
        for (size_t i = count; i < ready; i++, ended = true)
            if (codes[stream->at[i]] != BLANK)
                return refuse(reader, i, ready, ended);
        if (!reader_proceed(reader) || !runs_add_bytes(runs, stream->at, count, 0, reader->error))
            return false;
    }
    runs->collection = true;
    runs->advice = ended ? ROPEBWT_ADVICE : "it lacks its final newline, so it may be cut short";
    return runs_name_keys(runs, DNA_LETTERS, reader->error);
}
