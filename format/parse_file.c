// Writes and reads phrases as variable-length integers under one checksum.
#include "format/parse_file.h"

#include "base/bits.h"

enum { NUMBER_BYTES = 10, PHRASE_BYTES = 3 * NUMBER_BYTES, TRAILER_FIELD_BYTES = 32 };

static void pack_header(const struct parse_header *header, uint64_t fields[HEADER_FIELDS])
{
    fields[0] = header->length;
    fields[1] = header->largest_symbol;
    fields[2] = (uint64_t)header->triples | (uint64_t)header->direction << 8 |
                (uint64_t)header->collection << 16 | (uint64_t)header->engine << 24 |
                (uint64_t)header->both_strands << 32;
    fields[3] = header->index;
    fields[4] = header->shard | (uint64_t)header->shards << 32;
}

bool parse_write_begin(struct parse_writer *writer, struct sink *sink, enum file_kind kind,
                       const struct parse_header *header)
{
    writer->sink = sink;
    writer->digest = digest_new(sink->error);
    writer->triples = header->triples;
    writer->both_strands = header->both_strands;
    uint64_t fields[HEADER_FIELDS];
    pack_header(header, fields);
    header_write(writer->pending, kind, fields);
    writer->used = HEADER_BYTES;
    return writer->digest != NULL;
}

static void put_number(struct parse_writer *writer, uint64_t number)
{
    for (; number >= 0x80; number >>= 7)
        writer->pending[writer->used++] = (uint8_t)(number | 0x80);
    writer->pending[writer->used++] = (uint8_t)number;
}

bool parse_write_flush(struct parse_writer *writer)
{
    size_t used = writer->used;
    writer->used = 0;
    XXH3_64bits_update(writer->digest, writer->pending, used);
    return sink_write(writer->sink, writer->pending, used);
}

bool parse_write(void *context, const r2z_phrase *phrase)
{
    struct parse_writer *writer = context;
    put_number(writer, phrase->length + 1);
    if (phrase->length > 0)
        put_number(writer, phrase->source << writer->both_strands | phrase->reverse);
    if (phrase->length == 0 || writer->triples)
        put_number(writer, phrase->symbol);
    return writer->used + PHRASE_BYTES + TRAILER_FIELD_BYTES < sizeof writer->pending ||
           parse_write_flush(writer);
}

bool parse_write_end(struct parse_writer *writer, const struct parse_trailer *trailer)
{
    put_number(writer, 0);
    const uint64_t fields[] = {trailer->phrases, trailer->start, trailer->end, trailer->next};
    for (size_t i = 0; i < 4; i++, writer->used += 8)
        store_le(writer->pending + writer->used, 8, fields[i]);
    if (!parse_write_flush(writer))
        return false;
    uint8_t checksum[8];
    store_le(checksum, 8, XXH3_64bits_digest(writer->digest));
    return sink_write(writer->sink, checksum, sizeof checksum);
}

static bool damaged(struct parse_reader *reader, const char *cause)
{
    return FAIL(reader->stream->error, R2Z_DATA, reader->stream->name, "damaged: %s", cause);
}

bool parse_read_begin(struct parse_reader *reader, struct stream *stream, enum file_kind kind)
{
    *reader = (struct parse_reader){.stream = stream, .digest = digest_new(stream->error)};
    size_t ready = stream_peek(stream, HEADER_BYTES);
    uint64_t fields[HEADER_FIELDS];
    if (reader->digest == NULL ||
        !header_read(stream->at, ready, kind, fields, stream->name, stream->error))
        return false;
    reader->undigested = stream->at;
    stream->at += HEADER_BYTES;
    struct parse_header *header = &reader->header;
    *header = (struct parse_header){.length = fields[0],
                                    .largest_symbol = fields[1],
                                    .triples = fields[2] & 1,
                                    .direction = (uint8_t)(fields[2] >> 8),
                                    .collection = fields[2] >> 16 & 1,
                                    .both_strands = fields[2] >> 32 & 1};
    if (kind == FILE_PART) {
        header->engine = (uint8_t)(fields[2] >> 24);
        header->index = fields[3];
        header->shard = (uint32_t)fields[4];
        header->shards = (uint32_t)(fields[4] >> 32);
    }
    uint64_t known[HEADER_FIELDS];
    pack_header(header, known);
    if (memcmp(known, fields, sizeof known) != 0 || header->direction > 2)
        return FAIL(stream->error, R2Z_NEWER, stream->name,
                    "needs a newer r2z: unknown header fields");
    if (header->length >= SYMBOLS_BOUND || header->shard > header->shards ||
        (kind == FILE_PART && header->shard == 0))
        return damaged(reader, "the header holds impossible values");
    return true;
}

// Hashes what has been taken, since filling the stream moves its bytes.
static size_t refill(struct parse_reader *reader, size_t wanted)
{
    struct stream *stream = reader->stream;
    XXH3_64bits_update(reader->digest, reader->undigested,
                       (size_t)(stream->at - reader->undigested));
    size_t ready = stream_peek(stream, wanted);
    reader->undigested = stream->at;
    return ready;
}

static bool get_number(struct parse_reader *reader, uint64_t *number)
{
    struct stream *stream = reader->stream;
    *number = 0;
    for (unsigned shift = 0; stream->at < stream->end; shift += 7) {
        uint8_t byte = *stream->at++;
        if (shift == 63 && byte > 1)
            return damaged(reader, "a number in the phrases is too long");
        *number |= (uint64_t)(byte & 0x7f) << shift;
        if (byte < 0x80)
            return true;
    }
    return damaged(reader, "cut short inside the phrases");
}

static bool read_trailer(struct parse_reader *reader)
{
    struct stream *stream = reader->stream;
    size_t ready = refill(reader, TRAILER_FIELD_BYTES + 9);
    if (ready != TRAILER_FIELD_BYTES + 8)
        return damaged(reader, "the trailer is cut short or has bytes after it");
    const uint8_t *at = stream->at;
    XXH3_64bits_update(reader->digest, at, TRAILER_FIELD_BYTES);
    if (XXH3_64bits_digest(reader->digest) != load_le(at + TRAILER_FIELD_BYTES, 8))
        return damaged(reader, "the phrases fail their checksum");
    struct parse_trailer trailer = {load_le(at, 8), load_le(at + 8, 8), load_le(at + 16, 8),
                                    load_le(at + 24, 8)};
    const struct parse_header *header = &reader->header;
    bool linked = trailer.next == 0
                      ? trailer.end == header->length
                      : trailer.next > header->shard && trailer.next <= header->shards;
    if (!linked || trailer.phrases != reader->phrases || trailer.end > header->length ||
        trailer.start > trailer.end || trailer.end - trailer.start != reader->symbols ||
        (header->shard <= 1 && trailer.start != 0))
        return damaged(reader, "the trailer does not match the phrases");
    reader->trailer = trailer;
    reader->ended = !stream->failed;
    return false;
}

bool parse_read(struct parse_reader *reader, r2z_phrase *phrase)
{
    const struct parse_header *header = &reader->header;
    if (reader->stream->end - reader->stream->at < PHRASE_BYTES)
        refill(reader, PHRASE_BYTES);
    *phrase = (r2z_phrase){.position = reader->symbols};
    if (!get_number(reader, &phrase->length))
        return false;
    if (phrase->length-- == 0)
        return read_trailer(reader);
    bool has_symbol = phrase->length == 0 || header->triples;
    if ((phrase->length > 0 && !get_number(reader, &phrase->source)) ||
        (has_symbol && !get_number(reader, &phrase->symbol)))
        return false;
    phrase->reverse = phrase->source & header->both_strands;
    phrase->source >>= header->both_strands;
    if (phrase->length + has_symbol > header->length - reader->symbols ||
        phrase->symbol > header->largest_symbol)
        return damaged(reader, "the phrases do not match the header");
    reader->symbols += phrase->length + has_symbol;
    reader->phrases++;
    return true;
}
