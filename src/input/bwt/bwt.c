// Reads a BWT of one byte a position: Big-BWT's, grl2plain's, or a line that was typed.
//
// Such a file says neither where it ends nor how its symbols sort. Forming a BWT proves little,
// since a wrong reading does so about once in n, and in a collection far more often. So what may be
// stray is refused, and of two orders one is taken only if the other forms no BWT.
#include "base/io/lines.h"
#include "input/reader.h"

// A trial walks every position, and takes five bytes for each.
enum { LONGEST_TRIAL = 1 << 24 };

#define DNA_ORDER "$ACGTN"

enum sorting { MARKER_FIRST, BY_VALUE, N_AFTER_T };

struct file {
    struct runs *runs;
    uint64_t counts[256]; // without a final line break
    char line_end[3];
    r2z_order order;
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

// A single text's terminator is the first of these that occurs once, or else the first that occurs.
// A collection's marker is its smallest byte, as in grlBWT's files, unless it is a line with `$`.
static bool find_marker(const struct file *file)
{
    const uint64_t *counts = file->counts;
    uint8_t least = smallest_from(file, 0);
    if (file->runs->collection) {
        bool is_line =
            least >= '\t' && (!has_lines(file) || holds_only(file, DNA_ORDER " \t\r\n") ||
                              smallest_from(file, ' ') == '$');
        bool is_typed = file->order == R2Z_ORDER_FIRST ||
                        (is_line && (file->order == R2Z_ORDER_DETECT || !has_lines(file)));
        file->runs->marker = counts['$'] > 0 && is_typed ? '$' : least;
        return true;
    }
    file->runs->marker = counts[0] == 1                  ? 0
                         : counts[1] == 1                ? 1
                         : counts['$'] == 1 || least > 1 ? '$'
                                                         : least;
    return counts[file->runs->marker] > 0 ||
           FAIL_WITH(file->error, R2Z_CAUSE_COLLECTION, R2Z_DATA, NULL,
                     "no terminator: it holds no byte 0, byte 1 or `$`; read it as a collection "
                     "if its smallest byte ends each of its strings");
}

// Typing and pasting put blanks, quotes and brackets around a line, and line breaks into it. A
// tool's file is exact, unless a script has printed a line break after it or a copy has made CRLFs.
static const char *find_doubt(const struct file *file)
{
    const struct runs *runs = file->runs;
    uint64_t first = runs_get(runs, 0).symbol, last = runs_get(runs, runs_count(runs) - 1).symbol;
    if (runs->marker != '$' &&
        (has_lines(file) || runs->marker < '\t' || *file->line_end != '\0')) {
        uint64_t pairs = 0;
        for (uint64_t i = 1; file->counts['\r'] > 0 && i < runs_count(runs); i++)
            pairs += runs_get(runs, i - 1).symbol == '\r' && runs_get(runs, i).symbol == '\n';
        if (runs->collection && pairs > 0 && pairs == file->counts['\n'])
            return "a carriage return before each line feed";
        return *file->line_end != '\0' && !has_lines(file) && !is_letter(runs->marker)
                   ? "a final line break"
                   : NULL;
    }
    return has_lines(file)                               ? "a line break before its end"
           : smallest_from(file, 0x80) < UINT8_MAX       ? "a character that is not ASCII"
           : last <= ' '                                 ? "a last blank"
           : first <= ' '                                ? "a first blank"
           : is_one_of(first, "\"'`") || !is_plain(last) ? "a quote or another mark at an end"
                                                         : NULL;
}

// Marks the bytes that stand only at the ends and are not plain, and the line breaks of DNA.
static bool find_strays(const struct file *file, bool is_stray[256])
{
    const struct runs *runs = file->runs;
    uint64_t first = 0, end = runs_count(runs), outer[256] = {0};
    for (; first < end && !is_plain(runs_get(runs, first).symbol); first++)
        outer[runs_get(runs, first).symbol] += runs_get(runs, first).length;
    for (; first < end && !is_plain(runs_get(runs, end - 1).symbol); end--)
        outer[runs_get(runs, end - 1).symbol] += runs_get(runs, end - 1).length;
    bool is_dna = holds_only(file, DNA_ORDER "\r\n"), any = false;
    for (size_t byte = 0; byte < 256; byte++)
        any |= is_stray[byte] =
            file->counts[byte] > 0 && (file->counts[byte] == outer[byte] || (is_dna && byte < ' '));
    return any;
}

// Whether LF leads from the markers through all the positions, without any bytes that are stray.
// After a failure it is true, which always ends in a refusal.
static bool forms_bwt(const struct file *file, enum sorting sorting, const bool *is_stray)
{
    const struct runs *runs = file->runs;
    uint8_t marker = sorting != BY_VALUE ? 0 : runs->collection ? smallest_from(file, 0) : '$';
    uint8_t *keys = memory_new(runs->n, 1, file->error);
    uint32_t *next = memory_new(runs->n, sizeof *next, file->error), n = 0, reached = 0;
    uint32_t starts[257] = {0};
    for (uint64_t i = 0; keys != NULL && next != NULL && i < runs_count(runs); i++) {
        r2z_run run = runs_get(runs, i);
        uint8_t key = (uint8_t)run.symbol;
        if (sorting != BY_VALUE)
            key = (uint8_t)(key == '$'                           ? 0
                            : key == 'N' && sorting == N_AFTER_T ? 'T' + 1
                                                                 : key + (key < '$'));
        for (; run.length > 0 && (is_stray == NULL || !is_stray[run.symbol]); run.length--)
            starts[(keys[n++] = key) + 1]++;
    }
    for (size_t key = 1; key < 256; key++)
        starts[key] += starts[key - 1];
    for (uint32_t i = 0; i < n; i++)
        next[i] = starts[keys[i]]++;
    for (uint32_t i = 0; i < n; i++)
        for (uint32_t at = i; keys[i] == marker; at = next[at]) {
            reached++;
            if (keys[next[at]] == marker)
                break;
        }
    memory_free(keys, next);
    return reached == n;
}

// For a typed BWT whose order is not given.
static bool find_sorting(const struct file *file, enum sorting *sorting)
{
    bool has_n = holds_only(file, DNA_ORDER) && file->counts['N'] > 0 && file->counts['T'] > 0;
    enum sorting other = has_n ? N_AFTER_T : BY_VALUE;
    bool is_long = file->runs->n > LONGEST_TRIAL;
    if ((!has_n && smallest_from(file, 0) == '$') || (!is_long && !forms_bwt(file, other, NULL)))
        return true;
    *sorting = other;
    return (!is_long && !forms_bwt(file, MARKER_FIRST, NULL) && file->error->status == R2Z_OK) ||
           FAIL_WITH(file->error, has_n ? R2Z_CAUSE_ORDER_OF_N : R2Z_CAUSE_ORDER, R2Z_DATA, NULL,
                     "ambiguous: it %s a BWT both with %s; say which it is",
                     is_long ? "may be" : "is",
                     has_n ? "N before T and with N after T, as ropebwt sorts"
                           : "`$` as the first symbol and with `$` in its place by byte value");
}

static bool sort_n_after_t(struct runs *runs, struct error *error)
{
    static const char letters[] = DNA_ORDER;
    for (uint64_t i = 0; i < runs_count(runs); i++) {
        r2z_run run = runs_get(runs, i);
        run.symbol = (uint64_t)(strchr(letters, (int)run.symbol) - letters);
        run_array_put(&runs->array, i, run);
    }
    runs->marker = 0;
    return runs_name_keys(runs, letters, error);
}

// A given order makes every byte a symbol, but for a typed line's only line break.
static bool settle_typed(const struct file *file, const char *doubt)
{
    struct runs *runs = file->runs;
    enum sorting sorting = file->order == R2Z_ORDER_BYTE ? BY_VALUE : MARKER_FIRST;
    bool is_stray[256];
    if (doubt != NULL && runs->n <= LONGEST_TRIAL && find_strays(file, is_stray) &&
        forms_bwt(file, runs->collection ? MARKER_FIRST : sorting, is_stray))
        return FAIL(file->error, R2Z_DATA, NULL,
                    "it has %s, and is a BWT without that; remove it, or if it is a symbol give "
                    "the BWT as runs",
                    doubt);
    if (file->order == R2Z_ORDER_DETECT && (runs->collection || file->counts['$'] == 1) &&
        !find_sorting(file, &sorting))
        return false;
    if (sorting == BY_VALUE && runs->collection)
        runs->marker = smallest_from(file, 0);
    runs->marker_by_value = sorting == BY_VALUE && !runs->collection;
    return sorting != N_AFTER_T || sort_n_after_t(runs, file->error);
}

bool read_bwt(struct reader *reader)
{
    struct runs *runs = reader->runs;
    struct file file = {runs, .order = reader->options->order, .error = reader->error};
    runs->collection = reader->options->collection;
    runs->advice = "check that it is whole, that nothing in it is stray, and any given order";
    if (!read_bytes(reader, &file))
        return false;
    if (file.counts['$'] > 0 && file.counts[0] > 1 && file.counts[0] >= runs->n / 2 - 1)
        return FAIL(file.error, R2Z_DATA, NULL, LINES_UTF16);
    if ((runs->n > 0 || *file.line_end != '\0') && !find_marker(&file))
        return false;
    const char *doubt = runs->n > 0 ? find_doubt(&file) : NULL;
    if (doubt != NULL && file.order == R2Z_ORDER_DETECT)
        return FAIL_WITH(file.error, R2Z_CAUSE_ORDER, R2Z_DATA, NULL,
                         "it has %s: remove it if it is stray, since it becomes a symbol under a "
                         "given order; if it is one, say where `$` sorts",
                         doubt);
    bool is_typed = runs->marker == '$';
    if (is_typed && !settle_typed(&file, doubt))
        return false;
    size_t kept = is_typed && !has_lines(&file) ? 0 : strlen(file.line_end);
    if (!runs_add_bytes(runs, (const uint8_t *)file.line_end, kept, 0, file.error))
        return false;
    if (!is_typed && runs->collection)
        runs_mark_smallest(runs);
    return true;
}
