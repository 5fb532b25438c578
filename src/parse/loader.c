// The readers of the parse formats.
#include "parse/decode.h"

#include "base/io/table.h"
#include "base/keys.h"
#include "format/kinds.h"

enum { SNIFFED_BYTES = 512 };

struct loader {
    struct loaded_parse *parse;
    struct stream *stream;
    uint64_t number; // of the phrase being read, from 1
    r2z_cause cause; // of a phrase that cannot be
};

static bool refuse(const struct loader *loader, const char *cause)
{
    return FAIL_WITH(loader->stream->error, loader->cause, R2Z_DATA, NULL,
                     "phrase %" PRIu64 " %s; %s", loader->number, cause,
                     loader->cause == R2Z_CAUSE_PARSE_FORMAT
                         ? "check its format, and whether it holds triples"
                         : "");
}

static bool append(struct loader *loader, uint64_t source, uint64_t length, bool reverse)
{
    struct loaded_parse *parse = loader->parse;
    struct parse_header *header = &parse->header;
    if (length > 0 && source >= header->length)
        return refuse(loader, "copies from a position that is not before it");
    if (reverse && (length == 0 || length > header->length - source))
        return refuse(loader, "has the strand `-`, but is no copy of what lies wholly before it");
    if (max_u64(length, 1) >= SYMBOLS_BOUND - header->length)
        return refuse(loader, "takes the text past the limit of 2^48 symbols");
    header->length += max_u64(length, 1);
    if (length == 0)
        header->largest_symbol = max_u64(header->largest_symbol, source);
    return MEMORY_APPEND(parse, phrases, loader->stream->error,
                         (struct loaded_phrase){source, length & (SYMBOLS_BOUND - 1), reverse});
}

static bool add(struct loader *loader, r2z_phrase phrase)
{
    bool triples = loader->parse->header.triples;
    bool ok = ((triples && phrase.length == 0 && !phrase.reverse) ||
               append(loader, phrase.length > 0 ? phrase.source : phrase.symbol, phrase.length,
                      phrase.reverse)) &&
              (!triples || append(loader, phrase.symbol, 0, false));
    loader->number++;
    return ok;
}

static bool read_lz77(struct loader *loader)
{
    struct parse_reader reader;
    r2z_phrase phrase;
    struct loaded_parse *parse = loader->parse;
    bool ok = parse_read_begin(&reader, loader->stream, FILE_PARSE);
    parse->header = reader.header;
    parse->header.length = 0;
    parse->described = true;
    while (ok && parse_read(&reader, &phrase)) {

        if (phrase.length > 0 && phrase.source >= parse->header.length)
            ok = FAIL(loader->stream->error, R2Z_DATA, NULL,
                      "damaged: phrase %" PRIu64 " copies from a position that is not before it",
                      loader->number);
        else
            ok = add(loader, phrase);
    }
    XXH3_freeState(reader.digest);
    return reader.ended;
}

// In a greedy parse no symbol is a phrase by itself twice, but for the last, which may end each
// string. `repeats` says whether that one is.
static bool check_literals(struct loader *loader, bool *is_greedy, bool *repeats)
{
    const struct loaded_parse *parse = loader->parse;
    const struct loaded_phrase *phrases = parse->phrases;
    uint64_t *symbols = memory_new(parse->count, sizeof *symbols, loader->stream->error), count = 0;
    if (symbols == NULL)
        return false;
    for (uint64_t i = 0; i + 1 < parse->count; i++) {
        if (phrases[i].length > 0 || (parse->header.triples && i > 0 && phrases[i - 1].length > 0))
            continue;
        if (phrases[i].source == phrases[parse->count - 1].source)
            *repeats = true;
        else
            symbols[count++] = phrases[i].source;
    }
    *is_greedy = keys_sort(symbols, count) == count;
    memory_free(symbols);
    return true;
}

// A wrong width may leave true sources, but then it joins fields into wide symbols, or splits them
// and repeats the literal 0. Those are refused if another width gives a text of bytes.
static bool read_fixed(struct loader *loader, size_t width)
{
    struct stream *stream = loader->stream;
    const struct parse_header *header = &loader->parse->header;
    size_t size = 2 * width + header->triples, ready = kind_sniff(stream);
    size_t rival = fixed_parse_record(stream->at, ready, UINT8_MAX);
    loader->cause = R2Z_CAUSE_PARSE_FORMAT;
    if (header->triples && ready >= size && load_le(stream->at, width) != 0)
        return refuse(loader, "has a source, but nothing is before it");
    for (; (ready = stream_peek(stream, size)) >= size; stream->at += size) {
        uint64_t source = load_le(stream->at, width), length = load_le(stream->at + width, width);
        if (!add(loader, (r2z_phrase){0, source, length,
                                      header->triples ? stream->at[size - 1] : source, false}))
            return false;
    }
    if (ready > 0)
        return refuse(loader, "is cut short");
    bool is_greedy = false, repeats = false;
    if (!check_literals(loader, &is_greedy, &repeats))
        return false;
    bool has_rival = header->largest_symbol > UINT8_MAX ? rival != 0 && rival != size
                                                        : repeats && rival / 2 > width;
    return (is_greedy && !has_rival) ||
           FAIL_WITH(stream->error, loader->cause, R2Z_DATA, NULL,
                     "in this format it has literals that %s; check its format, and whether it "
                     "holds triples",
                     is_greedy ? "show another" : "no greedy parse has");
}

enum { POSITION, SOURCE, LENGTH, SYMBOL, STRAND };

struct tsv {
    struct loader *loader;
    size_t width;     // of its first row
    bool has_symbols; // in a column of their own
    bool has_strands;
    bool is_foreign; // r2z writes no header, and only tabs
    // Python's pairs have a column of symbols too, which is 0 in every copy. So that column is read
    // as that of triples, and the position after the first such copy tells if that was right.
    enum { UNTRIED, ON_TRIAL, SETTLED } trial;
};

// A sign follows a pair's length or a triple's symbol, and Python has a column `reverse`.
static bool read_strand(const struct table_row *row, const char *cell, struct parse_header *header,
                        bool *reverse)
{
    bool is_sign = strcmp(cell, "-") == 0 || strcmp(cell, "+") == 0;
    *reverse = strcmp(cell, "-") == 0 || strcasecmp(cell, "true") == 0;
    header->collection |= is_sign || *reverse;
    return is_sign || *reverse || strcasecmp(cell, "false") == 0 ||
           (*cell == '\0' && table_count_cells(row, "-") == 0) ||
           lines_refuse(row->lines, "expected a strand, `+` or `-`, in its last column or under "
                                    "the heading `strand`, and no further column");
}

static bool take_phrase(void *context, const struct table_row *row)
{
    struct tsv *tsv = context;
    struct loaded_parse *parse = tsv->loader->parse;
    struct parse_header *header = &parse->header;
    const char *const *cells = row->columns;
    bool is_early = *cells[STRAND] == '\0' && (*cells[SYMBOL] == '+' || *cells[SYMBOL] == '-');
    if (tsv->loader->number == 1) {
        tsv->width = row->width;
        header->triples = tsv->has_symbols = *cells[SYMBOL] != '\0' && !is_early;
        tsv->has_strands = is_early || *cells[STRAND] != '\0';
        tsv->is_foreign = row->has_header || row->separator != '\t';
    }
    r2z_phrase phrase = {0};
    if (row->lines->unterminated)
        return lines_refuse(row->lines, "cut short: it has no line end");
    if (!table_number(row, cells[POSITION], "the position", &phrase.position) ||
        !table_number(row, cells[SOURCE], "the source", &phrase.source) ||
        !table_number(row, cells[LENGTH], "the length", &phrase.length) ||
        (tsv->has_symbols && !table_number(row, cells[SYMBOL], "the symbol", &phrase.symbol)) ||
        !read_strand(row, cells[is_early ? SYMBOL : STRAND], header, &phrase.reverse))
        return false;
    if (tsv->has_strands != (is_early || *cells[STRAND] != '\0'))
        return lines_refuse(row->lines, tsv->has_strands
                                            ? "expected a strand, `+` or `-`"
                                            : "it has a strand, unlike the lines before it");
    if (!row->is_headed[LENGTH] &&
        (row->width != tsv->width || row->width > STRAND + 1U - is_early))
        return TABLE_FAIL(row,
                          "it has %zu cells, which are too many or unlike the first line's; "
                          "remove any thousands separators or further columns",
                          row->width);
    if (tsv->trial == ON_TRIAL && phrase.position + 1 == header->length) {
        parse->count--, header->length--;
        header->triples = false;
    }
    tsv->trial = tsv->trial != UNTRIED                     ? SETTLED
                 : !tsv->has_symbols || phrase.length == 0 ? UNTRIED
                 : phrase.symbol == 0                      ? ON_TRIAL
                                                           : SETTLED;
    // Beside a column of symbols, a literal has no source, and a pair's copy no symbol.
    uint64_t spare = phrase.length == 0 ? phrase.source : header->triples ? 0 : phrase.symbol;
    if (phrase.position != header->length || (tsv->has_symbols && spare != 0))
        return TABLE_FAIL(row,
                          "it is no phrase at position %" PRIu64 "; check that no line is "
                          "lost, and remove any column of row numbers",
                          header->length);
    if (!tsv->has_symbols)
        phrase.symbol = phrase.source;
    return add(tsv->loader, phrase);
}

static bool read_tsv(struct loader *loader)
{
    struct tsv tsv = {loader, .trial = loader->parse->header.triples ? SETTLED : UNTRIED};
    struct table table = {
        {"position,pos,start", "source,src", "length,len", "symbol,then", "strand,reverse"},
        .needed = 3,
        .take = take_phrase,
        .context = &tsv};
    if (!table_read_stream(loader->stream, &table))
        return false;
    if (tsv.trial == ON_TRIAL && tsv.is_foreign)
        return FAIL(loader->stream->error, R2Z_DATA, NULL,
                    "ambiguous: as triples it ends in a symbol 0, and as Python's pairs it does "
                    "not; say that it holds triples, or write the pairs with their method `write`");
    return loader->number > 1 || loader->stream->filled == 0 ||
           FAIL(loader->stream->error, R2Z_DATA, NULL, "none of its lines is a phrase");
}

// A tsv file is text that soon comes to position 0. An empty file may be a cut one of any format,
// and is the empty text only if the format or the name says so.
static const struct parse_format *recognise(struct stream *stream)
{
    size_t ready = (size_t)min_u64(stream_peek(stream, SNIFFED_BYTES), SNIFFED_BYTES);
    if (header_kind(stream->at, ready) != FILE_OTHER)
        return parse_format_named("lz77", stream->error);
    if ((resembles_text(stream->at, ready) && memchr(stream->at, '0', ready) != NULL) ||
        starts_with(stream->at, ready, "\xff\xfe") || compression_stem_ends(stream->name, ".tsv"))
        return parse_format_named("tsv", stream->error);
    error_set(stream->error, R2Z_CAUSE_PARSE_FORMAT, R2Z_FOREIGN, NULL,
              "not an r2z parse in lz77 or tsv form%s; name its format",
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
                 fixed_parse_record(stream->at, size, UINT64_MAX) == 0;
    return !other || kind_refuse_as("an r2z parse", stream->at, size, stream->name, stream->error);
}

bool loader_read(struct loaded_parse *parse, struct stream *stream,
                 const struct parse_format *format)
{
    struct loader loader = {parse, stream, .number = 1};
    // The first record of a fixed-width file may be any bytes.
    bool fixed = format != NULL && format->coding == PARSE_FIXED;
    if (!(fixed ? unpack_stream_if_sound(stream) : unpack_stream(stream)))
        return false;
    if ((!fixed && !check_kind(stream)) || (format == NULL && (format = recognise(stream)) == NULL))
        return false;
    bool ok = format->coding == PARSE_LZ77  ? read_lz77(&loader)
              : format->coding == PARSE_TSV ? read_tsv(&loader)
                                            : read_fixed(&loader, format->width);
    return ok && !stream->failed;
}

bool loader_take(struct loaded_parse *parse, const r2z_phrase *phrases, size_t count,
                 struct error *error)
{
    struct stream none = stream_of_bytes((const uint8_t *)"", 0, error);
    struct loader loader = {parse, &none, .number = 1};
    for (size_t i = 0; i < count; i++) {
        r2z_phrase phrase = phrases[i];
        parse->header.collection |= phrase.reverse;
        if (phrase.position != parse->header.length)
            return refuse(&loader, "does not start where those before it end");
        if (phrase.length > 0 ? phrase.symbol != 0 && !parse->header.triples : phrase.source != 0)
            return refuse(&loader, phrase.length > 0
                                       ? "is a copy with a symbol, as only a triple has"
                                       : "has a source, but copies nothing");
        if (!add(&loader, phrase))
            return false;
    }
    return true;
}
