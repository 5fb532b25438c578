// Writes phrases as text, as fixed-width records, as an `lz77` file or as BEDPE.
#include "parse/writer.h"

#include <string.h>

static const struct parse_format formats[] = {
    {"tsv", PARSE_TSV, 0},   {"lz77", PARSE_LZ77, 0}, {"u64", PARSE_FIXED, 8},
    {"u40", PARSE_FIXED, 5}, {"u32", PARSE_FIXED, 4},
};

const char *r2z_parse_format(size_t i)
{
    return i < sizeof formats / sizeof *formats ? formats[i].name : NULL;
}

const struct parse_format *parse_format_named(const char *name, struct error *error)
{
    size_t found;
    return call_find_name(name, r2z_parse_format, &found, error) ? &formats[found] : NULL;
}

const char *r2z_default_format(const char *output)
{
    if (strcmp(output, "-") == 0 || compression_stem_ends(output, ".txt") ||
        compression_stem_ends(output, ".tab"))
        return "tsv";
    const char *dot = strrchr(output, '.');
    for (size_t i = 0; dot != NULL && r2z_parse_format(i) != NULL; i++)
        if (strcasecmp(dot + 1, formats[i].name) == 0)
            return formats[i].name;
    return compression_stem_ends(output, ".bedpe") ? "bedpe" : "lz77";
}

// It cannot be read back, so it is not among the listed formats.
static bool choose_bedpe(struct writer *writer, struct error *error)
{
    static const struct parse_format bedpe = {"bedpe", PARSE_BEDPE, 0};
    writer->format = &bedpe;
    if (writer->index == NULL)
        return FAIL_WITH(
            error, R2Z_CAUSE_NO_INDEX, R2Z_USAGE, NULL,
            "bedpe needs the strings' names and ends, which parts lack; give their index");
    return !writer->header.triples ||
           FAIL(error, R2Z_USAGE, NULL,
                "bedpe has no room for a triple's symbol; write pairs, or use lz77 or tsv");
}

bool writer_choose(struct writer *writer, const char *format, const char *output,
                   const struct parse_header *header, struct error *error)
{
    writer->header = (struct parse_header){.length = header->length,
                                           .largest_symbol = header->largest_symbol,
                                           .direction = header->direction,
                                           .triples = header->triples,
                                           .collection = header->collection,
                                           .both_strands = header->both_strands};
    format = format != NULL ? format : r2z_default_format(output);
    if (strcmp(format, "bedpe") == 0)
        return choose_bedpe(writer, error);
    writer->format = parse_format_named(format, error);
    if (writer->format == NULL || writer->format->coding != PARSE_FIXED)
        return writer->format != NULL;
    const char *name = writer->format->name;
    if (header->both_strands)
        return FAIL(error, R2Z_LIMIT, NULL,
                    "its copies are from both strands, and %s has no place for the strand; use "
                    "lz77, tsv or bedpe",
                    name);
    uint64_t largest = low_mask(8 * (unsigned)writer->format->width);
    // Sources and lengths are at most one less than the length of S.
    if (header->length > 0 && header->length - 1 > largest)
        return FAIL(error, R2Z_LIMIT, NULL,
                    "the positions of its %" PRIu64 " symbols do not fit %s; use u64, lz77 or tsv",
                    header->length, name);
    if (header->largest_symbol > (header->triples ? UINT8_MAX : largest))
        return FAIL(error, R2Z_LIMIT, NULL,
                    "its symbols of %u bits do not fit %s%s; use lz77 or tsv",
                    bits_for(header->largest_symbol), name,
                    header->triples ? " triples, which hold a byte" : "");
    return true;
}

bool writer_begin(struct writer *writer, struct sink *sink, const r2z_monitor *monitor)
{
    writer->sink = sink;
    if (writer->format->coding == PARSE_BEDPE)
        return bedpe_open(&writer->bedpe, writer->index, sink, monitor);
    return writer->format->coding != PARSE_LZ77 ||
           parse_write_begin(&writer->lz77, sink, FILE_PARSE, &writer->header);
}

static bool put(struct writer *writer, const r2z_phrase *phrase)
{
    if (writer->format->coding == PARSE_LZ77)
        return parse_write(&writer->lz77, phrase);
    if (writer->format->coding == PARSE_BEDPE)
        return bedpe_write(&writer->bedpe, phrase);
    bool triples = writer->header.triples, stranded = writer->header.both_strands;
    uint64_t source = phrase->length > 0 || triples ? phrase->source : phrase->symbol;
    if (writer->format->coding == PARSE_TSV)
        return sink_write_columns(
                   writer->sink,
                   (uint64_t[]){phrase->position, source, phrase->length, phrase->symbol},
                   triples ? 4 : 3, stranded ? '\t' : '\n') &&
               (!stranded || sink_write(writer->sink, phrase->reverse ? "-\n" : "+\n", 2));
    uint8_t record[17];
    size_t width = writer->format->width;
    store_le(record, 8, source);
    store_le(record + width, 8, phrase->length);
    record[2 * width] = (uint8_t)phrase->symbol;
    return sink_write(writer->sink, record, 2 * width + triples);
}

bool writer_take(void *context, const r2z_phrase *phrase)
{
    struct writer *writer = context;
    if (!put(writer, phrase))
        return false;
    // A reader gets the first phrases without waiting for a full buffer.
    uint64_t count = ++writer->phrases;
    return (count & (count - 1)) != 0 || writer->sink->temporary != NULL ||
           ((writer->format->coding != PARSE_LZ77 || parse_write_flush(&writer->lz77)) &&
            sink_flush(writer->sink));
}

bool writer_commit(struct writer *writer, uint64_t *phrases)
{
    struct parse_trailer trailer = {.phrases = writer->phrases, .end = writer->header.length};
    if (phrases != NULL)
        *phrases = writer->phrases;
    return (writer->format->coding != PARSE_LZ77 || parse_write_end(&writer->lz77, &trailer)) &&
           sink_commit(writer->sink);
}

void writer_free(struct writer *writer)
{
    XXH3_freeState(writer->lz77.digest);
    memory_free(writer->bedpe.strings);
}
