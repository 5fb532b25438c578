// Reads a BWT of one byte a position: Big-BWT's, grl2plain's, or one that was typed.
//
// The file says neither how its symbols sort nor whether a final line break is one of them. Each
// answer is a reading, and a file is taken only if a single reading forms a BWT. A wrong one does
// so by chance about once in n, and in a collection far more often.
#include "base/io/lines.h"
#include "base/memory.h"
#include "input/bwt/formats.h"

// A trial walks every position, and takes five bytes for each.
enum { LONGEST_TRIAL = 1 << 24 };

#define DNA_ORDER "$ACGTN"

struct reading {
    uint8_t marker;
    enum sorting { MARKER_FIRST, BY_VALUE, N_AFTER_T } sorting;
    bool has_line_end; // as its last positions
};

struct file {
    struct runs *runs; // without the final line break, like `counts`
    uint64_t counts[256];
    char line_end[3];
    r2z_order order;
    const char *doubt;  // names what may be stray in a typed file; or null
    bool is_stray[256]; // the bytes that are then no symbols
    struct reading readings[4];
    size_t count;
    struct error *error;
};

static uint8_t smallest_from(const struct file *file, uint8_t byte)
{
    while (byte < UINT8_MAX && file->counts[byte] == 0)
        byte++;
    return byte;
}

static bool holds_only(const struct file *file, const char *bytes)
{
    for (size_t byte = 0; byte < 256; byte++)
        if (file->counts[byte] > 0 && !is_one_of(byte, bytes))
            return false;
    return true;
}

static bool has_lines(const struct file *file)
{
    return file->counts['\n'] + file->counts['\r'] > 0;
}

static bool is_plain(uint64_t byte)
{
    return is_letter(byte) || is_one_of(byte, "0123456789$#!_-");
}

// Typing and pasting put blanks, quotes and brackets around a line, and line breaks into it. Such
// a byte at an end is stray if the line has no other, and so is any line break in DNA.
static void find_strays(struct file *file)
{
    const struct runs *runs = file->runs;
    uint64_t first = 0, end = runs_count(runs), outer[256] = {0};
    uint64_t opening = runs_get(runs, 0).symbol, closing = runs_get(runs, end - 1).symbol;
    file->doubt = has_lines(file)                         ? "a line break before its end"
                  : smallest_from(file, 0x80) < UINT8_MAX ? "a character that is not ASCII"
                  : closing <= ' '                        ? "a last blank"
                  : opening <= ' '                        ? "a first blank"
                  : is_one_of(opening, "\"'`") || is_one_of(closing, "\"'`") ? "a quote at its end"
                  : !is_plain(closing) ? "a bracket or another mark at its end"
                                       : NULL;
    for (; first < end && !is_plain(runs_get(runs, first).symbol); first++)
        outer[runs_get(runs, first).symbol] += runs_get(runs, first).length;
    for (; first < end && !is_plain(runs_get(runs, end - 1).symbol); end--)
        outer[runs_get(runs, end - 1).symbol] += runs_get(runs, end - 1).length;
    for (size_t byte = 0; byte < 256; byte++)
        file->is_stray[byte] = file->counts[byte] == outer[byte];
    if (holds_only(file, DNA_ORDER "\r\n"))
        file->is_stray['\r'] = file->is_stray['\n'] = true;
}

static void offer(struct file *file, uint8_t marker, enum sorting sorting, bool has_line_end)
{
    file->readings[file->count++] = (struct reading){marker, sorting, has_line_end};
}

static void offer_dollar(struct file *file, bool has_line_end)
{
    uint8_t least = smallest_from(file, 0);
    if (file->order != R2Z_ORDER_BYTE || least == '$')
        offer(file, '$', MARKER_FIRST, has_line_end);
    if (file->order != R2Z_ORDER_FIRST && least < '$')
        offer(file, file->runs->collection ? least : '$', BY_VALUE, has_line_end);
    if (file->order == R2Z_ORDER_DETECT && holds_only(file, DNA_ORDER) && file->counts['N'] > 0 &&
        file->counts['T'] > 0)
        offer(file, '$', N_AFTER_T, has_line_end);
}

// A final line break can be a symbol only of a text that has others.
static void offer_typed(struct file *file)
{
    find_strays(file);
    offer_dollar(file, false);
    if (*file->line_end != '\0' && has_lines(file))
        offer_dollar(file, true);
}

// A tool's file is taken whole, but a script may have printed the only line break after it.
static void offer_whole(struct file *file, uint8_t marker)
{
    bool has_line_end = *file->line_end != '\0';
    uint8_t last = has_line_end ? (uint8_t)file->line_end[strlen(file->line_end) - 1] : UINT8_MAX;
    offer(file, file->runs->collection && last < marker ? last : marker, MARKER_FIRST, true);
    if (has_line_end && !has_lines(file) && file->order == R2Z_ORDER_DETECT &&
        (file->runs->collection ? !is_letter(marker) : file->counts[marker] == 1) &&
        file->runs->n <= LONGEST_TRIAL)
        offer(file, marker, MARKER_FIRST, false);
}

static bool offer_single(struct file *file)
{
    static const uint8_t terminators[] = {0, 1, '$'};
    // With none that is single, runs_check names the one that is repeated.
    for (size_t i = 0; i < 2 * sizeof terminators; i++) {
        uint8_t marker = terminators[i % sizeof terminators];
        if (i < sizeof terminators ? file->counts[marker] != 1 : file->counts[marker] == 0)
            continue;
        if (marker == '$' && file->counts['$'] == 1)
            offer_typed(file);
        else
            offer_whole(file, marker);
        return true;
    }
    return FAIL_WITH(file->error, R2Z_CAUSE_COLLECTION, R2Z_DATA, NULL,
                     "no terminator: it holds no byte 0, byte 1 or `$`; read it as a collection "
                     "if its smallest byte ends each of its strings");
}

static bool has_only_crlf(const struct file *file)
{
    const struct runs *runs = file->runs;
    uint64_t pairs = 0;
    for (uint64_t i = 1; file->counts['\r'] > 0 && i < runs_count(runs); i++)
        pairs += runs_get(runs, i - 1).symbol == '\r' && runs_get(runs, i).symbol == '\n';
    return pairs > 0 && pairs == file->counts['\n'];
}

// The smallest byte ends each string, as in grlBWT's files, or else a typed `$` does.
static bool offer_collection(struct file *file)
{
    uint8_t least = smallest_from(file, 0);
    bool is_line = least >= '\t' && !has_lines(file);
    bool is_typed = file->counts['$'] > 0 &&
                    (is_line || file->order == R2Z_ORDER_FIRST ||
                     (file->order == R2Z_ORDER_DETECT && least >= '\t' &&
                      (smallest_from(file, ' ') == '$' || holds_only(file, DNA_ORDER " \t\r\n"))));
    if (is_typed) {
        offer_typed(file);
        return true;
    }
    if (is_line)
        find_strays(file);
    offer_whole(file, least);
    return !has_only_crlf(file) ||
           FAIL(file->error, R2Z_DATA, NULL,
                "each of its line feeds has a carriage return before it, as after a copy in text "
                "mode; remove those");
}

static size_t key_of(struct reading reading, uint8_t byte)
{
    if (byte == reading.marker && reading.sorting != BY_VALUE)
        return 0;
    return 1U + (byte == 'N' && reading.sorting == N_AFTER_T ? 'T' + 1 : byte);
}

// Whether the walks from the markers' rows reach all the positions. `next` gets LF.
static bool forms_bwt(const struct file *file, struct reading reading, bool has_strays,
                      uint8_t *bytes, uint32_t *next)
{
    uint32_t n = 0, reached = 0, starts[258] = {0};
    for (uint64_t i = 0; i < runs_count(file->runs); i++) {
        r2z_run run = runs_get(file->runs, i);
        for (; run.length > 0 && (has_strays || !file->is_stray[run.symbol]); run.length--)
            bytes[n++] = (uint8_t)run.symbol;
    }
    for (const char *at = file->line_end; reading.has_line_end && *at != '\0'; at++)
        bytes[n++] = (uint8_t)*at;
    for (uint32_t i = 0; i < n; i++)
        starts[key_of(reading, bytes[i]) + 1]++;
    for (size_t key = 1; key < 258; key++)
        starts[key] += starts[key - 1];
    for (uint32_t i = 0; i < n; i++)
        next[i] = starts[key_of(reading, bytes[i])]++;
    for (uint32_t i = 0; i < n; i++) {
        if (bytes[i] != reading.marker)
            continue;
        reached++;
        for (uint32_t at = next[i]; bytes[at] != reading.marker; at = next[at])
            reached++;
    }
    return reached == n;
}

static bool refuse_stray(const struct file *file)
{
    if (file->order != R2Z_ORDER_DETECT)
        return FAIL(file->error, R2Z_DATA, NULL,
                    "it has %s, and is a BWT without that; remove it, or if it is a symbol give "
                    "the BWT as runs",
                    file->doubt);
    return FAIL_WITH(file->error, R2Z_CAUSE_ORDER, R2Z_DATA, NULL,
                     "it has %s: remove it if it is stray, since it becomes a symbol under "
                     "a given order; if it is one, say where `$` sorts",
                     file->doubt);
}

static bool refuse_both(struct file *file, struct reading first, struct reading second)
{
    const char *both = file->runs->n > LONGEST_TRIAL ? "may be a BWT" : "is a BWT both";
    if (second.sorting == N_AFTER_T)
        return FAIL_WITH(file->error, R2Z_CAUSE_ORDER_OF_N, R2Z_DATA, NULL,
                         "ambiguous: it %s with N before T and with N after T, as ropebwt sorts; "
                         "say which it is",
                         both);
    if (first.has_line_end == second.has_line_end)
        return FAIL_WITH(file->error, R2Z_CAUSE_ORDER, R2Z_DATA, NULL,
                         "ambiguous: it %s with `$` as the first symbol and with `$` in its place "
                         "by byte value; say which it is",
                         both);
    if (file->order == R2Z_ORDER_DETECT)
        file->doubt = "a final line break, and is a BWT both with that and without";
    return file->order == R2Z_ORDER_DETECT
               ? refuse_stray(file)
               : FAIL(file->error, R2Z_DATA, NULL,
                      "ambiguous: it %s with its final line break and without; give it as runs",
                      both);
}

// Leaves the readings that form a BWT. If none does, the builder will refuse the first.
static bool try_readings(struct file *file)
{
    uint8_t *bytes = memory_new(file->runs->n + sizeof file->line_end, 1, file->error);
    uint32_t *next = memory_new(file->runs->n + sizeof file->line_end, sizeof *next, file->error);
    bool ok = bytes != NULL && next != NULL, has_strays = false;
    for (size_t byte = 0; file->doubt != NULL && byte < 256; byte++)
        has_strays |= file->is_stray[byte] && file->counts[byte] > 0;
    if (ok && has_strays && forms_bwt(file, file->readings[0], false, bytes, next))
        ok = refuse_stray(file);
    size_t kept = 0;
    for (size_t i = 0; ok && file->count > 1 && i < file->count; i++)
        if (forms_bwt(file, file->readings[i], true, bytes, next))
            file->readings[kept++] = file->readings[i];
    file->count = kept;
    memory_free(bytes);
    memory_free(next);
    return ok;
}

static bool apply(const struct file *file, struct reading reading)
{
    struct runs *runs = file->runs;
    runs->marker = reading.marker;
    runs->marker_by_value = reading.sorting == BY_VALUE && !runs->collection;
    if (reading.sorting != N_AFTER_T)
        return runs_add_bytes(runs, (const uint8_t *)file->line_end,
                              reading.has_line_end ? strlen(file->line_end) : 0, 0, file->error);
    static const char letters[] = DNA_ORDER;
    for (uint64_t i = 0; i < runs_count(runs); i++) {
        r2z_run run = runs_get(runs, i);
        run.symbol = (uint64_t)(strchr(letters, (int)run.symbol) - letters);
        run_array_put(&runs->array, i, run);
    }
    runs->marker = 0;
    return runs_name_keys(runs, letters, file->error);
}

static bool read_bytes(struct reader *reader, struct file *file)
{
    struct stream *stream = reader->stream;
    struct runs *runs = reader->runs;
    lines_skip_mark(stream);
    size_t ready;
    for (; (ready = stream_peek(stream, 3)) > 2; stream->at += ready - 2)
        if (!reader_proceed(reader) || !runs_add_bytes(runs, stream->at, ready - 2, 0, file->error))
            return false;
    size_t size = ready - (ready > 0 && stream->at[ready - 1] == '\n');
    size -= size > 0 && stream->at[size - 1] == '\r';
    memcpy(file->line_end, stream->at + size, ready - size);
    if (stream->failed || !runs_add_bytes(runs, stream->at, size, 0, file->error))
        return false;
    for (uint64_t i = 0; i < runs_count(runs); i++)
        file->counts[runs_get(runs, i).symbol] += runs_get(runs, i).length;
    return true;
}

bool read_bwt(struct reader *reader)
{
    struct runs *runs = reader->runs;
    struct file file = {runs, .order = reader->options->order, .error = reader->error};
    runs->collection = reader->options->collection;
    if (!read_bytes(reader, &file))
        return false;
    if (runs->n == 0)
        return apply(&file, (struct reading){'\n', MARKER_FIRST, runs->collection});
    if (file.counts['$'] > 0 && file.counts[0] > 1 && file.counts[0] >= runs->n / 2 - 1)
        return FAIL(file.error, R2Z_DATA, NULL, LINES_UTF16);
    if (!(runs->collection ? offer_collection(&file) : offer_single(&file)))
        return false;
    if (file.doubt != NULL && file.order == R2Z_ORDER_DETECT)
        return refuse_stray(&file);
    if (runs->n <= LONGEST_TRIAL && (file.count > 1 || file.doubt != NULL) && !try_readings(&file))
        return false;
    if (file.order != R2Z_ORDER_DETECT)
        runs->advice = "check that it is whole, that nothing in it is stray, and the given order";
    return file.count > 1 ? refuse_both(&file, file.readings[0], file.readings[1])
                          : apply(&file, file.readings[0]);
}
