// Reads a BWT of one byte a position: Big-BWT's, grl2plain's, or one that was typed. It lists the
// readings that are plausible for the file.
#include "base/byte_order_mark.h"
#include "base/memory.h"
#include "input/reader.h"
#include "input/reading.h"

// A wrong reading of a longer file hardly ever forms a BWT, and each try costs a walk.
enum { LONGEST_MENDED = 1 << 22, MOST_READINGS = 32 };

#define BLANKS " \t\r\n\x1a"
#define UTF8_CAUSE                                                                                 \
    "it is UTF-8 text, but each byte is read as a row, not each character; give the BWT of the "   \
    "bytes, or the characters' numbers with --from runs"

struct file {
    struct runs *runs;
    r2z_order order;
    uint64_t counts[256];
    uint64_t mark;        // the length of a byte-order mark
    uint64_t front, back; // the positions that it and blanks take at each end
    uint64_t inner[256];  // the counts of the bytes between those
};

enum edge { FRONT, BACK };

// The byte that lies `skip` positions from one edge; 0 past the other.
static uint8_t byte_at(const struct runs *runs, enum edge edge, uint64_t skip)
{
    for (uint64_t i = 0; i < runs_count(runs); i++) {
        r2z_run run = runs_get(runs, edge == FRONT ? i : runs_count(runs) - 1 - i);
        if (skip < run.length)
            return (uint8_t)run.symbol;
        skip -= run.length;
    }
    return 0;
}

static bool is_one_of(uint64_t byte, const char *bytes)
{
    return byte != 0 && strchr(bytes, (int)byte) != NULL;
}

// The distance from one edge to the first byte past `skip` that is no blank.
static uint64_t past_blanks(const struct runs *runs, enum edge edge, uint64_t skip)
{
    uint64_t at = 0;
    for (uint64_t i = 0; i < runs_count(runs); i++) {
        r2z_run run = runs_get(runs, edge == FRONT ? i : runs_count(runs) - 1 - i);
        if (at + run.length > skip && !is_one_of(run.symbol, BLANKS))
            break;
        at += run.length;
    }
    return max_u64(at, skip);
}

// The positions that a line break at the file's end takes.
static uint64_t final_break(const struct runs *runs)
{
    uint64_t count = byte_at(runs, BACK, 0) == '\n';
    return count + (byte_at(runs, BACK, count) == '\r');
}

static uint8_t smallest(const uint64_t counts[256])
{
    uint8_t byte = 0;
    while (byte < UINT8_MAX && counts[byte] == 0)
        byte++;
    return byte;
}

static bool is_dna(const uint64_t counts[256])
{
    for (uint64_t byte = 0; byte < 256; byte++)
        if (counts[byte] > 0 && !is_one_of(byte, "$ACGTN"))
            return false;
    return true;
}

// Whether it has characters of several bytes, all whole. A BWT of bytes tears them apart.
static bool is_utf8(const struct file *file)
{
    uint64_t owed = 0, continuations = 0;
    for (uint64_t i = 0; i < runs_count(file->runs); i++) {
        r2z_run run = runs_get(file->runs, i);
        if ((run.symbol & 0xc0) == 0x80 && run.length <= owed) {
            owed -= run.length;
            continuations += run.length;
        } else if (owed > 0 || (run.symbol >= 0x80 && (run.symbol < 0xc2 || run.length > 1))) {
            return false;
        } else {
            owed = (uint64_t)(run.symbol >= 0xc2) + (run.symbol >= 0xe0) + (run.symbol >= 0xf0);
        }
    }
    return owed == 0 && continuations > (file->mark > 0 ? file->mark - 1 : 0);
}

// Without a byte-order mark, only a zero in every other byte shows it.
static bool is_utf16(const struct file *file, bool marked)
{
    const struct runs *runs = file->runs;
    if (runs->n < 4 || file->counts['$'] == 0)
        return false;
    if (marked)
        return file->counts[0] >= runs->n / 2 - 1;
    for (uint64_t i = 1; i < runs_count(runs); i++)
        if ((runs_get(runs, i).symbol == 0) == (runs_get(runs, i - 1).symbol == 0))
            return false;
    return runs_count(runs) == runs->n && runs->n > 4;
}

static void offer(struct file *file, struct reading reading, enum sorting sorting)
{
    reading.sorting = sorting;
    file->runs->readings[file->runs->reading_count++] = reading;
}

// Offers a reading whose marker is `$` in each order that it may have: at most two.
static void offer_orders(struct file *file, struct reading reading)
{
    uint64_t counts[256];
    reading_count(&reading, file->runs, counts);
    bool single = !file->runs->collection;
    bool detect = file->order == R2Z_ORDER_DETECT;
    offer(file, reading,
          single && file->order == R2Z_ORDER_BYTE ? SORTING_BY_VALUE : SORTING_MARKER_FIRST);
    if (single && detect && smallest(counts) < '$')
        offer(file, reading, SORTING_BY_VALUE);
    if (is_dna(counts) && counts['N'] > 0 && counts['T'] > 0) {
        // ropebwt always ends its line.
        if (reading.standing == STANDING_EXPECTED && (!detect || reading.back == 0))
            reading.standing = STANDING_FALLBACK;
        offer(file, reading, SORTING_ROPEBWT);
    }
}

static void offer_trimmed(struct file *file, struct reading reading, uint64_t front, uint64_t back,
                          const char *stray)
{
    for (size_t i = 0; i < file->runs->reading_count; i++)
        if (file->runs->readings[i].front == front && file->runs->readings[i].back == back)
            return;
    reading.front = front;
    reading.back = back;
    reading.stray = stray;
    reading.standing = STANDING_FALLBACK;
    offer_orders(file, reading);
}

static const char *blank_name(uint8_t byte, enum edge edge)
{
    static const char *const names[][2] = {{"first space", "final space"},
                                           {"first tab", "final tab"},
                                           {"first line break", "final line break"},
                                           {"first Ctrl-Z", "final Ctrl-Z"}};
    return names[byte == ' ' ? 0 : byte == '\t' ? 1 : byte == 0x1a ? 3 : 2][edge];
}

// Blanks and quotes around a typed BWT, and line breaks inside it, may or may not be its own.
static void offer_mended(struct file *file, struct reading typed)
{
    const struct runs *runs = file->runs;
    uint64_t front = file->front, back = file->back, line_end = final_break(runs);
    // Only a text with blanks may own some of those at the end.
    if (smallest(file->inner) <= ' ') {
        offer_trimmed(file, typed, typed.front, line_end, "final line break");
        uint8_t last = byte_at(runs, BACK, line_end);
        if (is_one_of(last, " \t"))
            offer_trimmed(file, typed, typed.front, line_end + 1, blank_name(last, BACK));
    }
    if (back > 0)
        offer_trimmed(file, typed, typed.front, back,
                      blank_name(byte_at(runs, BACK, back - 1), BACK));
    const char *first = blank_name(byte_at(runs, FRONT, typed.front), FRONT);
    offer_trimmed(file, typed, front, typed.back, first);
    offer_trimmed(file, typed, front, back, first);
    uint8_t quote = byte_at(runs, FRONT, front);
    if (is_one_of(quote, "\"'") && quote == byte_at(runs, BACK, back))
        offer_trimmed(file, typed, front + 1, back + 1, "quote mark at each end");
    if (file->inner['\n'] + file->inner['\r'] > 0) {
        typed.skipped = "\r\n";
        typed.stray = "line break after each line";
        typed.standing = STANDING_SUSPECTED;
        offer_orders(file, typed);
    }
}

// What is left of a file with `$` without its byte-order mark, and its line break if it has one.
static struct reading typed_reading(const struct file *file)
{
    // Reads hold no blanks, and a collection would form a BWT with them all too often.
    if (file->runs->collection && is_dna(file->inner))
        return (struct reading){.front = file->front, .back = file->back, .marker = '$'};
    uint64_t line_end = final_break(file->runs);
    bool only = file->counts['\n'] + file->counts['\r'] == line_end;
    return (struct reading){.front = file->mark, .back = only ? line_end : 0, .marker = '$'};
}

static void offer_typed(struct file *file)
{
    struct runs *runs = file->runs;
    struct reading typed = typed_reading(file);
    if (byte_at(runs, BACK, typed.back) == ' ')
        runs->advice = "its final spaces were read as rows; remove any that are not";
    if (file->counts['\n'] > 0 && typed.back == 0)
        runs->advice = "its line breaks were read as rows; remove any that are not, or, for "
                       "grlBWT's lines, give --collection";
    if (is_utf8(file))
        runs->advice = typed.doubt = UTF8_CAUSE;
    offer_orders(file, typed);
    if (runs->n <= LONGEST_MENDED)
        offer_mended(file, typed);
}

// A tool's file is taken whole, unless an editor has added a line break or changed them all.
static void offer_whole(struct file *file, uint8_t marker, enum sorting sorting)
{
    const struct runs *runs = file->runs;
    struct reading whole = {.marker = marker};
    if (runs->collection && marker == ' ')
        whole.doubt = "the smallest symbol, which ends each string, is the space; if `$` does, "
                      "give --order first";
    offer(file, whole, sorting);
    if (runs->n > LONGEST_MENDED || sorting == SORTING_BY_VALUE)
        return;
    uint64_t line_end = final_break(runs);
    whole.standing = STANDING_SUSPECTED;
    if (file->counts['\r'] > 0 && file->counts['\r'] == file->counts['\n']) {
        whole.skipped = "\r";
        whole.stray = "carriage return before each line feed";
        offer(file, whole, sorting);
    }
    if (line_end > 0 && (marker != '\n' || file->counts['\n'] > 1)) {
        whole.back = line_end;
        whole.stray = "final line break";
        offer(file, whole, sorting);
    }
}

// The smallest byte ends each string, as in grlBWT's files, or else a typed `$` does.
static void offer_collection(struct file *file)
{
    uint8_t least = smallest(file->counts);
    const uint64_t *inner = file->inner;
    // grlBWT's separators lie all over its file. ropebwt's last newline is never a marker.
    bool one_line = smallest(inner) >= ' ' || (smallest(inner) == '\t' && inner['\n'] == 0);
    bool typed =
        file->counts['$'] > 0 && (least == '$' || is_dna(inner) || file->order == R2Z_ORDER_FIRST ||
                                  (file->order == R2Z_ORDER_DETECT && one_line));
    if (!typed) {
        offer_whole(file, least, SORTING_MARKER_FIRST);
        return;
    }
    offer_typed(file);
    if (least < '$' && !is_dna(inner) && file->order == R2Z_ORDER_DETECT)
        offer_whole(file, least, SORTING_BY_VALUE);
}

static bool offer_single(struct file *file, struct error *error)
{
    const uint64_t *counts = file->counts;
    if (counts[0] != 1 && counts[1] != 1 && counts['$'] == 1) {
        offer_typed(file);
        return true;
    }
    // With none that is single, runs_check names the one that is repeated.
    uint8_t marker = counts[0] == 1   ? 0
                     : counts[1] == 1 ? 1
                     : counts[0] > 0  ? 0
                     : counts[1] > 0  ? 1
                                      : '$';
    offer_whole(file, marker, SORTING_MARKER_FIRST);
    return counts[marker] > 0 || file->runs->n == 0 ||
           FAIL(error, ERROR_DATA, NULL,
                "no terminator: it holds no byte 0, byte 1 or `$`; if its smallest byte ends each "
                "of its strings, as in grlBWT's files, give --collection");
}

bool read_bwt(struct reader *reader)
{
    struct stream *stream = reader->stream;
    struct runs *runs = reader->runs;
    size_t ready = stream_peek(stream, 3);
    struct byte_order_mark mark = byte_order_mark(stream->at, ready);
    for (; (ready = stream_peek(stream, 1)) > 0; stream->at += ready)
        if (!reader_proceed(reader) || !runs_add_bytes(runs, stream->at, ready, 0, reader->error))
            return false;
    struct file file = {.runs = runs,
                        .order = reader->options->order,
                        .mark = mark.encoding == MARKED_UTF8 ? mark.length : 0};
    file.front = past_blanks(runs, FRONT, file.mark);
    file.back = past_blanks(runs, BACK, 0);
    reading_count(&(struct reading){0}, runs, file.counts);
    reading_count(&(struct reading){.front = file.front, .back = file.back}, runs, file.inner);
    if (is_utf16(&file, mark.encoding >= MARKED_UTF16_LITTLE))
        return FAIL(reader->error, ERROR_DATA, NULL,
                    "it is saved as UTF-16, not as one byte a row; convert it with "
                    "`iconv -f UTF-16 -t UTF-8`");
    runs->collection = reader->options->collection;
    runs->readings = memory_new(MOST_READINGS, sizeof *runs->readings, reader->error);
    if (runs->readings == NULL || (!runs->collection && !offer_single(&file, reader->error)))
        return false;
    if (runs->collection)
        offer_collection(&file);
    runs->marker = runs->readings[0].marker;
    return true;
}
