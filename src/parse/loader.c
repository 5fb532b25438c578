// The readers of the parse formats.
#include "parse/loader.h"

#include <inttypes.h>

#include "base/bits.h"
#include "base/io/lines.h"
#include "base/io/unpack.h"
#include "base/keys.h"
#include "base/memory.h"
#include "format/bounds.h"
#include "format/kinds.h"
#include "format/signatures.h"

enum { SNIFFED_BYTES = 512 };

struct loader {
    struct loaded_parse *parse;
    struct stream *stream;
    uint64_t number; // of the phrase being read, from 1
};

static bool refuse(const struct loader *loader, const char *cause)
{
    return FAIL(loader->stream->error, R2Z_DATA, NULL, "phrase %" PRIu64 " %s", loader->number,
                cause);
}

static bool append(struct loader *loader, uint64_t source, uint64_t length, bool reverse)
{
    struct loaded_parse *parse = loader->parse;
    struct parse_header *header = &parse->header;
    if (length > 0 && source >= header->length)
        return refuse(loader, "copies from a position that is not before it: the file is damaged, "
                              "or --format or --triples is wrong");
    if (reverse && (length == 0 || length > header->length - source))
        return refuse(loader, "has the strand `-`, but is no copy of what lies wholly before it");
    if (max_u64(length, 1) >= SYMBOLS_BOUND - header->length)
        return refuse(loader, "takes the text past the limit of 2^48 symbols");
    struct loaded_phrase *phrases = memory_grow(parse->phrases, &parse->capacity, parse->count + 1,
                                                sizeof *phrases, loader->stream->error);
    if (phrases == NULL)
        return false;
    parse->phrases = phrases;
    phrases[parse->count++] = (struct loaded_phrase){source, length & (SYMBOLS_BOUND - 1), reverse};
    header->length += max_u64(length, 1);
    if (length == 0)
        header->largest_symbol = max_u64(header->largest_symbol, source);
    return true;
}

// A pair's literal has its symbol as the source.
static bool add(struct loader *loader, struct stored_phrase phrase)
{
    bool triples = loader->parse->header.triples;
    bool ok = ((triples && phrase.length == 0 && !phrase.reverse) ||
               append(loader, phrase.source, phrase.length, phrase.reverse)) &&
              (!triples || append(loader, phrase.symbol, 0, false));
    loader->number++;
    return ok;
}

static bool read_lz77(struct loader *loader)
{
    struct parse_reader reader;
    struct stored_phrase phrase;
    struct loaded_parse *parse = loader->parse;
    bool ok = parse_read_begin(&reader, loader->stream, FILE_PARSE);
    parse->header = reader.header;
    parse->header.length = 0;
    parse->described = true;
    while (ok && parse_read(&reader, &phrase)) {
        if (phrase.length == 0)
            phrase.source = phrase.symbol;
        if (phrase.length > 0 && phrase.source >= parse->header.length)
            ok = FAIL(loader->stream->error, R2Z_DATA, NULL,
                      "damaged: phrase %" PRIu64 " copies from a position that is not before it",
                      loader->number);
        else
            ok = add(loader, phrase);
    }
    parse_reader_free(&reader);
    return reader.ended;
}

static bool read_fixed(struct loader *loader, size_t width)
{
    struct stream *stream = loader->stream;
    size_t size = 2 * width + loader->parse->header.triples;
    size_t ready;
    for (; (ready = stream_peek(stream, size)) >= size; stream->at += size)
        if (!add(loader, (struct stored_phrase){load_le(stream->at, width),
                                                load_le(stream->at + width, width),
                                                stream->at[size - 1], false}))
            return false;
    return ready == 0 ||
           refuse(loader, "is cut short: the file is damaged, or --format or --triples is wrong");
}

// In a greedy parse no symbol is a phrase by itself twice, but for the last, which may end each
// string. In a u64 parse that is read as u32, every second phrase is the literal 0.
static bool check_literals(struct loader *loader)
{
    struct loaded_parse *parse = loader->parse;
    const struct loaded_phrase *phrases = parse->phrases;
    uint64_t *symbols = NULL;
    uint64_t count = 0, capacity = 0;
    bool halves = parse->count > 0 && parse->count % 4 == 0 && !parse->header.triples;
    for (uint64_t i = 0; i < parse->count; i++) {
        halves &= phrases[i].length == 0 && (i % 2 == 0 || phrases[i].source == 0);
        bool after_copy = parse->header.triples && i > 0 && phrases[i - 1].length > 0;
        if (phrases[i].length > 0 || after_copy ||
            phrases[i].source == phrases[parse->count - 1].source)
            continue;
        uint64_t *grown =
            memory_grow(symbols, &capacity, count + 1, sizeof *symbols, loader->stream->error);
        if (grown == NULL) {
            memory_free(symbols);
            return false;
        }
        symbols = grown;
        symbols[count++] = phrases[i].source;
    }
    parse->not_greedy = halves || (count > 0 && keys_sort(symbols, count) < count);
    memory_free(symbols);
    return true;
}

// The first phrase is a literal at position 0. After a row name, a pair's has four columns too.
static bool starts_triples(const char *text)
{
    uint64_t fields[5];
    size_t count = lines_numbers(text, fields, 5);
    return count == 5 || (count == 4 && ((fields[0] == 0 && fields[2] == 0) || fields[3] != 0));
}

// Cuts off a last column that is `+` or `-`, and returns that sign, or else 0.
static char cut_strand(char *text)
{
    size_t end = strlen(text);
    while (end > 0 && strchr(LINES_SEPARATORS, text[end - 1]) != NULL)
        end--;
    if (end < 2 || strchr("+-", text[end - 1]) == NULL ||
        strchr(LINES_SEPARATORS, text[end - 2]) == NULL)
        return 0;
    char sign = text[end - 1];
    text[end - 1] = '\0';
    return sign;
}

#define FOUR_COLUMNS                                                                               \
    "a table of Python's phrases has a column `symbol` even without triples; write the "           \
    "parse with its method `write`"

// Four columns are triples. Python's pairs have a fourth too, which is 0 in every copy.
struct tsv_evidence {
    bool are_triples;  // by the caller's word, or by a copy that something follows
    bool is_foreign;   // r2z writes no header, and only tabs
    bool ends_in_copy; // whose symbol is 0
};

static bool has_inner_strand(const char *text)
{
    for (const char *at = text; (at = strpbrk(at, "+-")) != NULL; at++)
        if (at > text && strchr(LINES_SEPARATORS, at[-1]) != NULL && at[1] != '\0' &&
            strchr(LINES_SEPARATORS, at[1]) != NULL)
            return true;
    return false;
}

static bool read_tsv_line(struct loader *loader, struct lines *lines, struct tsv_evidence *seen)
{
    struct parse_header *header = &loader->parse->header;
    uint64_t fields[5] = {0};
    char strand = cut_strand(lines->text);
    if (has_inner_strand(lines->text))
        return lines_refuse(lines, "it has a further column after the strand; remove that column");
    if (loader->number == 1) {
        header->triples = starts_triples(lines->text);
        header->collection = header->both_strands = strand != 0;
    }
    if (header->both_strands != (strand != 0))
        return lines_refuse(lines, strand != 0 ? "it has a strand, unlike the lines before it"
                                               : "expected a strand, `+` or `-`, at its end");
    size_t columns = header->triples ? 4 : 3;
    if (lines_numbers(lines->text, fields, columns) != columns)
        return lines_refuse_numbers(lines, columns,
                                    header->triples ? "expected position, source, length and symbol"
                                                    : "expected position, source and length");
    if (fields[0] != header->length)
        return lines_refuse(lines, seen->ends_in_copy && !seen->are_triples
                                       ? "the position does not follow from triples: " FOUR_COLUMNS
                                       : "the position does not follow from the lines before it");
    seen->are_triples |= seen->ends_in_copy || (fields[2] > 0 && fields[3] > 0) || strand != 0;
    seen->ends_in_copy = header->triples && fields[2] > 0 && fields[3] == 0;
    seen->is_foreign |= strchr(lines->text, '\t') == NULL;
    return add(loader, (struct stored_phrase){fields[1], fields[2], fields[3], strand == '-'});
}

static bool read_tsv(struct loader *loader)
{
    struct lines lines;
    bool ok = lines_open(&lines, loader->stream);
    struct tsv_evidence seen = {.are_triples = loader->parse->header.triples};
    while (ok && lines_next(&lines)) {
        if (loader->number == 1 && lines_is_heading(&lines))
            seen.is_foreign = true;
        else
            ok = read_tsv_line(loader, &lines, &seen);
    }
    loader->parse->ends_in_doubt = seen.ends_in_copy && !seen.are_triples;
    if (ok && loader->parse->ends_in_doubt && seen.is_foreign)
        return FAIL(loader->stream->error, R2Z_DATA, NULL,
                    "ambiguous: as triples it ends in a symbol 0, but " FOUR_COLUMNS
                    ", or for triples give --triples");
    loader->parse->unterminated = lines.unterminated;
    return ok && !lines.failed &&
           (loader->number > 1 || lines.number == 0 ||
            FAIL(loader->stream->error, R2Z_DATA, NULL, "none of its lines is a phrase"));
}

// A tsv file is text that soon comes to position 0. An empty file may be a cut one of any format,
// and is the empty text only if the format or the name says so.
static const struct parse_format *recognise(struct stream *stream)
{
    size_t ready = (size_t)min_u64(stream_peek(stream, SNIFFED_BYTES), SNIFFED_BYTES);
    if (header_kind(stream->at, ready) != FILE_OTHER)
        return parse_format_named("lz77", stream->error);
    if ((lines_look_like_text(stream->at, ready) && memchr(stream->at, '0', ready) != NULL) ||
        compression_stem_ends(stream->name, ".tsv"))
        return parse_format_named("tsv", stream->error);
    error_set(stream->error, R2Z_CAUSE_OTHER, R2Z_FOREIGN, NULL,
              "not an r2z parse in lz77 or tsv form%s; name any other with --format",
              ready == 0 ? ": it is empty" : "");
    return NULL;
}

// A spreadsheet's tsv may have any name, so only the bytes count here.
static bool check_kind(struct stream *stream)
{
    size_t size = kind_sniff(stream);
    const struct kind *kind = kind_by_bytes(stream->at, size);
    // A u32 or u64 parse may start like a BWT's binary header.
    bool other = kind != NULL && (kind->role == ROLE_INPUT || kind->role == ROLE_FOREIGN) &&
                 !resembles_fixed_parse(stream->at, size);
    return !other || kind_refuse_as("an r2z parse", stream->at, size, stream->name, stream->error);
}

bool loader_read(struct loaded_parse *parse, struct stream *stream,
                 const struct parse_format *format)
{
    struct loader loader = {parse, stream, 1};
    // The first record of a fixed-width file may be any bytes.
    bool fixed = format != NULL && format->coding == PARSE_FIXED;
    if (!(fixed ? unpack_stream_if_sound(stream) : unpack_stream(stream)))
        return false;
    if ((!fixed && !check_kind(stream)) || (format == NULL && (format = recognise(stream)) == NULL))
        return false;
    bool ok = format->coding == PARSE_LZ77 ? read_lz77(&loader)
              : format->coding == PARSE_TSV
                  ? read_tsv(&loader)
                  : read_fixed(&loader, format->width) && check_literals(&loader);
    return ok && !stream->failed;
}

bool loader_take(struct loaded_parse *parse, const r2z_phrase *phrases, size_t count,
                 struct error *error)
{
    struct stream none = stream_of_bytes((const uint8_t *)"", 0, error);
    struct loader loader = {parse, &none, 1};
    for (size_t i = 0; i < count; i++) {
        r2z_phrase phrase = phrases[i];
        parse->header.collection |= phrase.reverse;
        if (phrase.position != parse->header.length)
            return refuse(&loader, "does not start where those before it end");
        if (phrase.length > 0 ? phrase.symbol != 0 && !parse->header.triples : phrase.source != 0)
            return refuse(&loader, phrase.length > 0
                                       ? "is a copy with a symbol, as in triples; give --triples"
                                       : "has a source, but copies nothing");
        if (!add(&loader, (struct stored_phrase){phrase.length > 0 ? phrase.source : phrase.symbol,
                                                 phrase.length, phrase.symbol, phrase.reverse}))
            return false;
    }
    return true;
}
