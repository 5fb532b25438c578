// Reads a part and passes its phrases on.
#include "parse/replay.h"

#include <inttypes.h>
#include <string.h>

bool replay_part(struct stream *stream, const struct parse_trailer *expected, uint64_t from,
                 struct phrase_taker taker)
{
    struct parse_reader reader;
    struct stored_phrase stored;
    bool ok = parse_read_begin(&reader, stream, FILE_PART);
    bool fits = expected->start <= from && from <= expected->end;
    for (uint64_t at = expected->start; ok && fits && parse_read(&reader, &stored);) {
        r2z_phrase phrase = {at, stored.source, stored.length, stored.symbol, stored.reverse};
        at = expected->start + reader.symbols;
        fits = (phrase.position >= from || at <= from) &&
               (phrase.length == 0 || phrase.source < phrase.position) &&
               (!stored.reverse || phrase.source + phrase.length < phrase.position);
        ok = !fits || phrase.position < from || taker.take(taker.context, &phrase);
    }
    if (ok && (!fits || (reader.ended && memcmp(&reader.trailer, expected, sizeof *expected) != 0)))
        ok = FAIL(stream->error, R2Z_DATA, stream->name,
                  "damaged: its phrases do not continue the parse at position %" PRIu64, from);
    parse_reader_free(&reader);
    return ok && reader.ended;
}
