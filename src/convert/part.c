// A part's file.
#include "convert/part.h"

#include "convert/fold.h"

#include <string.h>

struct parse_header part_header(const struct part *part)
{
    const r2z_index *index = part->index;
    struct parse_header header = {.length = params_length(&index->params) >> part->folds,
                                  .largest_symbol = low_mask((unsigned)index->params.value_bits),
                                  .direction = (uint8_t)index->params.direction,
                                  .triples = part->triples,
                                  .collection = index->params.collection,
                                  .both_strands = part->folds};
    if (part->shard > 0) {
        header.engine = (uint8_t)part->engine;
        header.index = index->file.identity;
        header.shard = part->shard;
        header.shards = part->shards;
    }
    return header;
}

// Positions keep their order, so the parts still meet where they met.
static bool parse_folded(struct part part, struct parse_trailer *result, struct error *error)
{
    struct fold fold;
    if (!fold_open(&fold, part.index, &part.taker, error) || !greedy_parse(&part, result, error))
        return false;
    result->phrases = fold.phrases;
    result->start = fold_position(&fold, result->start);
    result->end = fold_position(&fold, result->end);
    return true;
}

bool part_file_write(struct part part, struct sink *sink, struct parse_trailer *result)
{
    struct parse_header header = part_header(&part);
    struct parse_writer writer;
    part.taker = (struct phrase_taker){parse_write, &writer};
    bool ok = parse_write_begin(&writer, sink, FILE_PART, &header) &&
              (part.folds ? parse_folded(part, result, sink->error)
                          : greedy_parse(&part, result, sink->error)) &&
              parse_write_end(&writer, result);
    XXH3_freeState(writer.digest);
    return ok;
}

bool replay_part(struct stream *stream, const struct parse_trailer *expected, uint64_t from,
                 struct phrase_taker taker)
{
    struct parse_reader reader;

    bool ok = parse_read_begin(&reader, stream, FILE_PART);
    bool fits = expected->start <= from && from <= expected->end;
    for (r2z_phrase phrase; ok && fits && parse_read(&reader, &phrase);) {
        phrase.position += expected->start;
        fits = (phrase.position >= from || expected->start + reader.symbols <= from) &&
               (phrase.length == 0 || phrase.source < phrase.position) &&
               (!phrase.reverse || phrase.source + phrase.length < phrase.position);
        ok = !fits || phrase.position < from || taker.take(taker.context, &phrase);
    }
    if (ok && (!fits || (reader.ended && memcmp(&reader.trailer, expected, sizeof *expected) != 0)))
        ok = FAIL(stream->error, R2Z_DATA, stream->name,
                  "damaged: its phrases do not continue the parse at position %" PRIu64, from);
    XXH3_freeState(reader.digest);
    return ok && reader.ended;
}
