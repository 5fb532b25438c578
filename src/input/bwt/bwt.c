// Reads a BWT of one byte a position: Big-BWT's, grl2plain's, or one that was typed. It lists the
// readings that are plausible for the file.
#include "base/io/byte_order_mark.h"
#include "base/memory.h"
#include "format/signatures.h"
#include "input/bwt/reading.h"
#include "input/bwt/strays.h"
#include "input/reader.h"

// A wrong reading of a longer file hardly ever forms a BWT, and each try costs a walk.
enum { LONGEST_MENDED = 1 << 22, MOST_READINGS = 32 };

struct file {
    struct runs *runs;
    r2z_order order;
    uint64_t counts[256];
    uint64_t mark;        // the length of a byte-order mark
    uint64_t front, back; // the positions that it and blanks take at each end
    uint64_t inner[256];  // the counts of the bytes between those
};

// The positions that a line break at the file's end takes.
static uint64_t final_break(const struct runs *runs)
{
    uint64_t count = rim_byte(runs, BACK, 0) == '\n';
    return count + (rim_byte(runs, BACK, count) == '\r');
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
    reading.doubt = strays_of_utf8(file->runs, (struct trim){front, back, stray});
    reading.standing = STANDING_FALLBACK;
    offer_orders(file, reading);
}

// The outermost layer of quotes may be the only stray one, and blanks inside the last may be stray
// too.
static void offer_unwrapped(struct file *file, struct reading typed)
{
    const struct runs *runs = file->runs;
    struct trim trim = {file->front, file->back, NULL};
    if (!strays_peel(runs, &trim))
        return;
    const char *name = trim.name;
    offer_trimmed(file, typed, trim.front, trim.back, name);
    while (strays_peel(runs, &trim))
        continue;
    offer_trimmed(file, typed, trim.front, trim.back, name);
    offer_trimmed(file, typed, rim_past_blanks(runs, FRONT, trim.front),
                  rim_past_blanks(runs, BACK, trim.back), name);
}

// Blanks and quotes around a typed BWT, and line breaks inside it, may or may not be its own.
static void offer_mended(struct file *file, struct reading typed)
{
    const struct runs *runs = file->runs;
    uint64_t front = file->front, back = file->back, line_end = final_break(runs);
    offer_unwrapped(file, typed);
    // Only a text with blanks may own some of those at the end.
    if (smallest(file->inner) <= ' ') {
        offer_trimmed(file, typed, typed.front, line_end, "final line break");
        uint8_t last = rim_byte(runs, BACK, line_end);
        if (is_blank(last))
            offer_trimmed(file, typed, typed.front, line_end + 1, rim_blank_name(last, BACK));
    }
    if (back > 0)
        offer_trimmed(file, typed, typed.front, back,
                      rim_blank_name(rim_byte(runs, BACK, back - 1), BACK));
    const char *first = rim_blank_name(rim_byte(runs, FRONT, typed.front), FRONT);
    offer_trimmed(file, typed, front, typed.back, first);
    offer_trimmed(file, typed, front, back, first);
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
    if (rim_byte(runs, BACK, typed.back) == ' ')
        runs->advice = "its final spaces were read as rows; remove any that are not";
    if (file->counts['\n'] > 0 && typed.back == 0)
        runs->advice = "its line breaks were read as rows; remove any that are not, or, for "
                       "grlBWT's lines, give --collection";
    typed.doubt = strays_of_utf8(runs, (struct trim){typed.front, typed.back, NULL});
    if (typed.doubt != NULL)
        runs->advice = typed.doubt;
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
           FAIL(error, R2Z_DATA, NULL,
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
    file.front = rim_past_blanks(runs, FRONT, file.mark);
    file.back = rim_past_blanks(runs, BACK, 0);
    reading_count(&(struct reading){0}, runs, file.counts);
    reading_count(&(struct reading){.front = file.front, .back = file.back}, runs, file.inner);
    if (is_utf16(&file, mark.encoding >= MARKED_UTF16_LITTLE))
        return FAIL(reader->error, R2Z_DATA, NULL,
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
