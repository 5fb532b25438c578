// Turns a parse back into its text.

#include "parse/decode.h"
#include "base/bases.h"
#include "base/symbols.h"
#include "format/kinds.h"

enum { PHRASES_PER_REPORT = 1 << 12 };

struct text {
    struct text_room room;
    uint8_t *bytes;
    size_t length, width;
};

// Sizes the text only once the whole parse is known to be sound.
static bool allocate(struct text *text, const struct parse_header *header, uint32_t width,
                     struct sink *sink)
{
    unsigned bits = bits_for(header->largest_symbol);
    text->width = width > 0 ? width : symbol_bytes(bits);
    if (bits > 8 * text->width)
        return FAIL(sink->error, R2Z_LIMIT, NULL,
                    "its symbols of %u bits do not fit the width %" PRIu32, bits, width);
    text->length = (size_t)header->length;
    bool ok = text_room_open(&text->room, header->length * text->width, sink);
    text->bytes = text->room.bytes;
    return ok;
}

// False if a symbol has no complement.
SPECIALIZED bool copy_reverse(uint8_t *at, const uint8_t *source, uint64_t length, size_t width)
{
    bool sound = true;
    for (; length > 0; length--, at += width) {
        uint8_t other = bases_complement(load_le(source + (length - 1) * width, width));
        store_le(at, width, other);
        sound &= other != 0;
    }
    return sound;
}

static bool expand(struct text *text, const struct loaded_parse *parse, const r2z_monitor *monitor,
                   struct error *error)
{
    uint8_t *at = text->bytes;
    for (uint64_t i = 0; i < parse->count; i++) {
        if (i % PHRASES_PER_REPORT == 0 &&
            !monitor_progress(monitor, "decoding", (size_t)(at - text->bytes) / text->width,
                              text->length, error))
            return false;
        struct loaded_phrase phrase = parse->phrases[i];
        if (phrase.length == 0) {
            store_le(at, text->width, phrase.source);
            at += text->width;
            continue;
        }
        const uint8_t *source = text->bytes + phrase.source * text->width;
        if (phrase.reverse) {
            if (!(text->width == 1 ? copy_reverse(at, source, phrase.length, 1)
                                   : copy_reverse(at, source, phrase.length, text->width)))
                return FAIL(error, R2Z_DATA, NULL,
                            "damaged: the reverse copy at position %zu takes a symbol that has no "
                            "complement",
                            (size_t)(at - text->bytes) / text->width);
            at += (uint64_t)phrase.length * text->width;
            continue;
        }
        // A copy that overlaps itself repeats its start, so each pass doubles what can be copied.
        for (const uint8_t *end = at + (uint64_t)phrase.length * text->width; at < end;) {
            size_t size = (size_t)min_u64((size_t)(end - at), (size_t)(at - source));
            memcpy(at, source, size);
            at += size;
        }
    }
    return true;
}

SPECIALIZED void reverse(const struct text *text, bool collection, size_t width)
{
    uint8_t *start = text->bytes;
    uint8_t *end = start + text->length * width;
    for (uint8_t *at = start; collection && at < end; at += width) {
        if (memcmp(at, end - width, width) == 0) {
            symbols_reverse(start, at, width);
            start = at + width;
        }
    }
    symbols_reverse(start, end, width);
}

// Every symbol of the text is a literal somewhere.
static bool is_text(const struct loaded_parse *parse, const r2z_decode_options *options)
{
    for (uint64_t i = 0; i < parse->count; i++) {
        if (parse->phrases[i].length == 0 && !symbol_is_text(parse->phrases[i].source))
            return false;
    }
    return options->width <= 1;
}

// For a format that does not say whether the text is a collection. One ends in its marker, which no
// phrase copies, and which is a newline, `$`, the least symbol, or the least number that is none. A
// single text may end so too, but greedy pairs never have a literal twice, and lines of residues
// are taken for sequences.
static bool find_collection(const struct text *text, const struct loaded_parse *parse,
                            bool *collection, struct error *error)
{
    if (parse->count < 2 || parse->phrases[parse->count - 1].length > 0)
        return true;
    uint64_t last = parse->phrases[parse->count - 1].source;
    uint64_t literals = 0, occurrences = 0, smaller = 0;
    bool has_newline = false, are_sequences = last == '\n';
    for (uint64_t i = 0; i < parse->count; i++) {
        uint64_t symbol = parse->phrases[i].source;
        if (parse->phrases[i].length > 0)
            continue;
        literals += symbol == last;
        smaller += symbol < last;
        has_newline |= symbol == '\n';
        are_sequences &= symbol == last || (symbol < 'a' && is_residue((uint8_t)symbol));
    }
    if (last != '\n' && last != '$' && (smaller > 0 || is_letter(last)) &&
        !(has_newline && smaller >= last))
        return true;
    for (size_t i = 0; i < text->length && occurrences <= literals; i++)
        occurrences += load_le(text->bytes + i * text->width, text->width) == last;
    *collection = occurrences == literals;
    return !*collection || are_sequences || (literals > 1 && !parse->header.triples) ||
           FAIL_WITH(error, R2Z_CAUSE_COLLECTION, R2Z_DATA, NULL,
                     "ambiguous: its last symbol may end each string of a collection or just one "
                     "text, which only the format lz77 records; say so if it is a collection");
}

// Commits the sink. For one in memory, `buffer` takes the text; otherwise it is null.
static bool decode(const struct loaded_parse *parse, const r2z_decode_options *options,
                   struct sink *sink, const r2z_monitor *monitor, r2z_buffer *buffer)
{
    if (options->only_text && buffer == NULL && !is_text(parse, options))
        return FAIL_WITH(sink->error, R2Z_CAUSE_BINARY, R2Z_USAGE, NULL,
                         "its text is binary, which is not written to a terminal");
    struct text text = {0};
    bool collection = parse->header.collection || (!parse->described && options->collection);
    // The caller hears of the text's length before any memory is taken for it.
    bool ok = (!collection || output_check_name(sink->name, "lines", sink->error)) &&
              monitor_progress(monitor, "decoding", 0, parse->header.length, sink->error) &&
              allocate(&text, &parse->header, options->width, sink) &&
              expand(&text, parse, monitor, sink->error);
    if (ok && options->reverse && !parse->described && !collection)
        ok = find_collection(&text, parse, &collection, sink->error);
    if (ok && options->reverse && text.width == 1)
        reverse(&text, collection, 1);
    else if (ok && options->reverse)
        reverse(&text, collection, text.width);
    ok = ok && text_room_write(&text.room, sink) && sink_commit(sink);
    if (ok && parse->described && options->reverse != (parse->header.direction == R2Z_REVERSED))
        monitor_note(
            monitor,
            options->reverse
                ? "the parse is of the text itself, so it is now written backwards"
                : "the parse is of the reversed text; the option `reverse` gives the original");
    text_room_free(&text.room);
    if (ok && buffer != NULL)
        *buffer = output_take_buffer(sink, text.width);
    return ok;
}

// Where a parse is: in a file, or else as bytes or as phrases in memory.
struct parse_source {
    const char *name, *path;
    const void *bytes;
    const r2z_phrase *phrases;
    size_t count;
};

static bool load(struct loaded_parse *parse, struct parse_source source,
                 const struct parse_format *format, struct error *error)
{
    if (source.path == NULL && source.bytes == NULL)
        return format == NULL ? loader_take(parse, source.phrases, source.count, error)
                              : FAIL(error, R2Z_USAGE, NULL, "a format applies to files only");
    struct stream stream =
        stream_of_bytes(source.path == NULL ? source.bytes : "", source.count, error);
    stream.name = source.name;
    bool ok = (source.path == NULL || stream_open(&stream, source.path, error)) &&
              loader_read(parse, &stream, format);
    stream_close(&stream);
    return ok;
}

// Into `text`, or if that is null into the `output`.
static r2z_status decode_from(struct parse_source source, const char *output, r2z_buffer *text,
                              const r2z_decode_options *options, const r2z_monitor *monitor,
                              r2z_error *result)
{
    r2z_decode_options own = options != NULL ? *options : (r2z_decode_options){0};
    struct error error = {.subject = source.name};
    struct sink sink = {0};
    struct loaded_parse parse = {.header.triples = own.triples};
    const struct parse_format *format = NULL;
    if (text != NULL)
        *text = (r2z_buffer){0};
    if ((own.width <= 8 || FAIL(&error, R2Z_USAGE, NULL, "a symbol has at most 8 bytes")) &&
        (own.format == NULL || (format = parse_format_named(own.format, &error)) != NULL) &&
        (text != NULL
             ? sink_open_memory(&sink, &error)
             : stream_differs(source.path, output, &error) &&
                   output_open(&sink, (struct output){output, NULL, own.force, monitor}, &error)) &&
        load(&parse, source, format, &error))
        decode(&parse, &own, &sink, monitor, text);
    memory_free(parse.phrases);
    sink_close(&sink);
    return call_end(&error, result);
}

r2z_status r2z_decode(const char *input, const char *output, const r2z_decode_options *options,
                      const r2z_monitor *monitor, r2z_error *error)
{
    return decode_from((struct parse_source){stream_name(input), .path = input}, output, NULL,
                       options, monitor, error);
}

r2z_status r2z_decode_memory(const void *parse, size_t size, const r2z_decode_options *options,
                             const r2z_monitor *monitor, r2z_buffer *text, r2z_error *error)
{
    struct parse_source source = {"the given parse", .bytes = size > 0 ? parse : "", .count = size};
    return decode_from(source, NULL, text, options, monitor, error);
}

r2z_status r2z_decode_phrases(const r2z_phrase *phrases, size_t count,
                              const r2z_decode_options *options, const r2z_monitor *monitor,
                              r2z_buffer *text, r2z_error *error)
{
    struct parse_source source = {"the given phrases", .phrases = phrases, .count = count};
    return decode_from(source, NULL, text, options, monitor, error);
}
