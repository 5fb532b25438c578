// Writes a part to a file and replays it.
#include "convert/part_file.h"

#include <inttypes.h>

static bool store(void *context, const r2z_phrase *phrase)
{
    return parse_write(context,
                       (struct stored_phrase){phrase->source, phrase->length, phrase->symbol});
}

bool part_file_write(struct part part, struct sink *sink, struct parse_trailer *result)
{
    struct parse_header header = part_header(&part);
    struct parse_writer writer;
    part.taker = (struct phrase_taker){store, &writer};
    bool ok = parse_write_begin(&writer, sink, FILE_PART, &header) &&
              greedy_parse(&part, result, sink->error) && parse_write_end(&writer, result);
    parse_writer_free(&writer);
    return ok;
}

bool part_file_replay(struct stream *stream, const struct parse_trailer *expected, uint64_t from,
                      struct phrase_taker taker)
{
    struct parse_reader reader;
    struct stored_phrase stored;
    bool ok = parse_read_begin(&reader, stream, FILE_PART);
    bool fits = expected->start <= from && from <= expected->end;
    for (uint64_t at = expected->start; ok && fits && parse_read(&reader, &stored);) {
        r2z_phrase phrase = {at, stored.source, stored.length, stored.symbol};
        at = expected->start + reader.symbols;
        fits = (phrase.position >= from || at <= from) &&
               (phrase.length == 0 || phrase.source < phrase.position);
        ok = !fits || phrase.position < from || taker.take(taker.context, &phrase);
    }
    if (ok && (!fits || (reader.ended && memcmp(&reader.trailer, expected, sizeof *expected) != 0)))
        ok = FAIL(stream->error, ERROR_DATA, stream->name,
                  "damaged: its phrases do not continue the parse at position %" PRIu64, from);
    parse_reader_free(&reader);
    return ok && reader.ended;
}
