// Reads FASTA and FASTQ as a collection, one upper-cased string for each record.

#include "base/bases.h"
#include "base/io/lines.h"
#include "input/reader.h"

enum { BATCH_BYTES = 1 << 16 };

typedef uint8_t block __attribute__((vector_size(16)));

enum line { LINE_BLANK, LINE_NAME, LINE_SKIPPED, LINE_SEQUENCE, LINE_QUALITY };

struct sequences {
    struct reader *reader;
    struct lines lines;
    bool fastq;
    enum line line; // what the current line is; blank until its first other byte
    uint64_t records;

    // A line of a sequence may have a position number before its residues, and one after them.
    enum part { PART_NONE, PART_FIRST_NUMBER, PART_RESIDUES, PART_LAST_NUMBER } part;
    bool inside_word;

    // The open record.
    enum { BETWEEN_RECORDS, IN_SEQUENCE, IN_QUALITY } state;
    bool name_begun;
    char title[LINE_BYTES + 1]; // the start of a FASTA record's `>` line
    size_t title_size;
    uint64_t first_line, length, qualities;
    int64_t spare_lines; // its sequence's lines less its qualities'
    // Where qualities that are too few may have ended, since their lines had run out and an `@`
    // line or the file's end came next. It is kept until the record after has begun.
    struct shortfall {
        uint64_t line, qualities; // line 0 if there is no such place
        bool plus_follows;        // two lines after that `@` line, as in a record
    } shortfall;

    size_t used;
    uint8_t batch[BATCH_BYTES];
};

// What the bytes of nearly every line are. Bases are A, C, G, T and N.
enum usual { USUAL_QUALITIES, USUAL_LETTERS, USUAL_BASES };

// Copies the bytes, letters in upper case, and tells whether all are usual. It declines a fragment
// shorter than a block, which the caller then takes byte by byte.
SPECIALIZED bool copy_usual(uint8_t *to, const uint8_t *from, size_t size, enum usual usual)
{
    if (size < sizeof(block))
        return false;
    block bytes, inside = ~(block){0};
    for (size_t at = 0; at < size; at += sizeof bytes) {
        at = (size_t)min_u64(at, size - sizeof bytes);
        memcpy(&bytes, from + at, sizeof bytes);
        bytes &= (uint8_t)(usual == USUAL_QUALITIES ? 0xff : 0xdf);
        if (usual == USUAL_BASES)
            inside &= (block)((bytes == 'A') | (bytes == 'C') | (bytes == 'G') | (bytes == 'T') |
                              (bytes == 'N'));
        else if (usual == USUAL_LETTERS)
            inside &= (block)((block)(bytes - 'A') <= 'Z' - 'A');
        else
            inside &= (block)((block)(bytes - '!') <= '~' - '!');
        memcpy(to + at, &bytes, sizeof bytes);
    }
    uint64_t halves[2];
    memcpy(halves, &inside, sizeof halves);
    return (halves[0] & halves[1]) == UINT64_MAX;
}

SPECIALIZED bool copy_residues(struct sequences *self, const uint8_t *from, size_t size)
{
    uint8_t *to = self->batch + self->used;
    if (!(self->reader->options->both_strands ? copy_usual(to, from, size, USUAL_BASES)
                                              : copy_usual(to, from, size, USUAL_LETTERS)))
        return false;
    self->used += size;
    self->length += size;
    return true;
}

static bool flush(struct sequences *self)
{
    size_t used = self->used;
    self->used = 0;
    return used == 0 || text_add(self->reader->text, self->batch, used);
}

static bool refuse_symbol(const struct sequences *self, uint8_t symbol)
{
    if (symbol == '>')
        return lines_refuse(&self->lines, "a `>` inside a sequence; is a line break missing?");
    if (symbol < ' ' || symbol > '~')
        return lines_refuse(&self->lines, "a sequence holds a byte that is not printable ASCII");
    return FAIL(self->reader->error, R2Z_DATA, NULL,
                "line %" PRIu64 ": a sequence holds `%c`, which is no letter, `*`, `-` or `.`",
                self->lines.number, symbol);
}

static bool refuse_number(const struct sequences *self)
{
    return lines_refuse(&self->lines, "a sequence holds digits that are no position number, which "
                                      "is a word before or after a line's residues");
}

static bool add_symbol(struct sequences *self, uint8_t symbol)
{
    bool continues = self->inside_word;
    self->inside_word = !is_blank(symbol);
    if (is_blank(symbol))
        return true;
    enum part part = PART_RESIDUES;
    if (symbol >= '0' && symbol <= '9')
        part = self->part < PART_RESIDUES ? PART_FIRST_NUMBER : PART_LAST_NUMBER;
    else if (!is_residue(symbol))
        return refuse_symbol(self, symbol);
    // Only residues may be several words, and each part starts a word.
    if (part == self->part ? !continues && part != PART_RESIDUES : continues || part < self->part)
        return refuse_number(self);
    self->part = part;
    if (part != PART_RESIDUES)
        return true;
    self->length++;
    self->batch[self->used++] = symbol = bases_upper(symbol);
    return !self->reader->options->both_strands || bases_complements[symbol] != 0 ||
           bases_refuse(symbol, self->lines.number, self->reader->error);
}

// The batch always has room for one more fragment.
static bool keep_room(struct sequences *self)
{
    return self->used <= BATCH_BYTES - LINE_BYTES || flush(self);
}

// The lines after a FASTA sequence's line are mostly as long, and end as it does. While that holds,
// and they have only the usual letters, their ends need no search.
static bool add_like_lines(struct sequences *self, size_t size)
{
    struct stream *stream = self->lines.stream;
    const size_t feed = self->lines.after_return; // a line feed is still to come
    while (
        (size_t)(stream->end - stream->at) > feed + size &&
        (feed ? stream->at[0] == '\n' && stream->at[1 + size] == '\r' : stream->at[size] == '\n') &&
        copy_residues(self, stream->at + feed, size)) {
        stream->at += feed + size + 1;
        self->lines.number++;
        if (!keep_room(self))
            return false;
    }
    return true;
}

static bool add_sequence(struct sequences *self, struct line_fragment fragment)
{
    if ((self->part == PART_NONE || self->part == PART_RESIDUES) &&
        copy_residues(self, fragment.bytes, fragment.size)) {
        self->part = PART_RESIDUES;
        self->inside_word = true;
    } else {
        for (size_t i = 0; i < fragment.size; i++)
            if (!add_symbol(self, fragment.bytes[i]))
                return false;
    }
    if (fragment.ends_line && self->part == PART_FIRST_NUMBER)
        return refuse_number(self);
    return keep_room(self) &&
           (self->fastq || !fragment.ends_line || add_like_lines(self, fragment.size));
}

static bool count_qualities(struct sequences *self, struct line_fragment fragment)
{
    if (copy_usual(self->batch + self->used, fragment.bytes, fragment.size, USUAL_QUALITIES)) {
        self->qualities += fragment.size;
        return true;
    }
    for (size_t i = 0; i < fragment.size; i++) {
        if (fragment.bytes[i] >= '!' && fragment.bytes[i] <= '~')
            self->qualities++;
        else if (!is_blank(fragment.bytes[i]))
            return lines_refuse(&self->lines, "a quality is a byte that is not printable ASCII");
    }
    return true;
}

static void add_title(struct sequences *self, struct line_fragment fragment)
{
    size_t size = (size_t)min_u64(fragment.size, LINE_BYTES - self->title_size);
    memcpy(self->title + self->title_size, fragment.bytes, size);
    self->title[self->title_size += size] = '\0';
}

// Whether the words after a name end in a sequence: in words of bases, or long ones of capitals.
// After other words, a few bases are more likely a label, as in "segment A".
static bool ends_in_sequence(const char *title)
{
    enum { LONG_WORD = 10, LONGEST_LABEL = 3 };
    const char *const gaps = " \t,;", *word = title + strspn(title, gaps);
    size_t letters = 0, label = 0;
    word += strcspn(word, gaps);
    for (size_t size; (size = strcspn(word += strspn(word, gaps), gaps)) > 0; word += size) {
        bool fits = strspn(word, size > LONGEST_LABEL ? "ACGTUNacgtun-" : "ACGTUNacgtun") == size ||
                    (size >= LONG_WORD && strspn(word, "ABCDEFGHIKLMNPQRSTUVWXYZ*-") == size);
        letters = fits ? letters + size : 0;
        label = fits ? label : LONGEST_LABEL;
    }
    return letters > label;
}

// A name runs from its first byte that is no blank up to the next that is.
static bool add_name(struct sequences *self, struct line_fragment fragment)
{
    struct labels *labels = &self->reader->runs->labels;
    for (; !self->name_begun && fragment.size > 0 && is_blank(*fragment.bytes); fragment.size--)
        fragment.bytes++;
    size_t size = 0;
    while (size < fragment.size && !is_blank(fragment.bytes[size]) && fragment.bytes[size] != 0)
        size++;
    self->name_begun |= size > 0;
    if (!texts_append(&labels->names, fragment.bytes, size, self->reader->error))
        return false;
    if (size == fragment.size && !fragment.ends_line)
        return true;
    self->line = LINE_SKIPPED;
    return labels_end_name(labels, self->reader->error);
}

static bool end_record(struct sequences *self)
{
    self->state = BETWEEN_RECORDS;
    if (self->length == 0 && ends_in_sequence(self->title))
        return FAIL(self->reader->error, R2Z_DATA, NULL,
                    "line %" PRIu64 ": the record is empty, and its sequence seems to follow its "
                    "name; start that on the next line",
                    self->first_line);
    return flush(self) && text_end_string(self->reader->text);
}

static bool begin_record(struct sequences *self)
{
    bool ok = self->state == BETWEEN_RECORDS || end_record(self);
    self->records++;
    self->line = LINE_NAME;
    self->name_begun = false;
    self->title_size = 0;
    self->state = IN_SEQUENCE;
    self->first_line = self->lines.number;
    self->length = self->qualities = 0;
    self->spare_lines = 0;
    self->shortfall = (struct shortfall){0};
    return ok;
}

// The file starts as the other format does, or goes on so.
static bool refuse_format(const struct sequences *self)
{
    const char *found = self->fastq ? "FASTA" : "FASTQ",
               *expected = self->fastq ? "FASTQ" : "FASTA";
    if (self->records == 0)
        return FAIL_WITH(self->reader->error, R2Z_CAUSE_FORMAT, R2Z_DATA, NULL,
                         "line %" PRIu64 ": this is %s, not %s; name its format",
                         self->lines.number, found, expected);
    return FAIL(self->reader->error, R2Z_DATA, NULL,
                "line %" PRIu64 ": this is %s, after %s; give them as separate files",
                self->lines.number, found, expected);
}

static bool begin_fasta_line(struct sequences *self, uint8_t first)
{
    if (first == '>')
        return begin_record(self);
    if (first == '@')
        return refuse_format(self);
    self->line = first == ';' || first == '#' ? LINE_SKIPPED : LINE_SEQUENCE;
    return self->line == LINE_SKIPPED || self->records > 0 ||
           lines_refuse(&self->lines, "not FASTA: expected a `>` line");
}

// Too few qualities swallow the next record's name, and the fault then shows further down.
static bool refuse_uneven(const struct sequences *self)
{
    struct shortfall place = self->shortfall.line > 0
                                 ? self->shortfall
                                 : (struct shortfall){self->lines.number, self->qualities, false};
    return FAIL(self->reader->error, R2Z_DATA, NULL,
                "line %" PRIu64 ": the record from line %" PRIu64
                " is uneven or cut short: it has %" PRIu64 " bases and %" PRIu64 " qualities",
                place.line, self->first_line, self->length, place.qualities);
}

// A quality line may start with any sign, so only the count of qualities tells where a record ends.
static bool begin_fastq_line(struct sequences *self, uint8_t first)
{
    if (self->state == IN_QUALITY) {
        self->line = LINE_QUALITY;
        if (self->spare_lines == 0 && first == '@')
            self->shortfall = (struct shortfall){self->lines.number - 1, self->qualities, false};
        self->shortfall.plus_follows |= self->spare_lines == -2 && first == '+';
        self->spare_lines--;
    } else if (self->state == BETWEEN_RECORDS) {
        if (first == '@')
            return begin_record(self);
        self->line = LINE_SKIPPED;
        if (first != '#' && self->shortfall.line > 0)
            return refuse_uneven(self);
        if (first == '>')
            return refuse_format(self);
        return first == '#' || lines_refuse(&self->lines, "not FASTQ: expected an `@` line");
    } else if (first == '+') {
        self->line = LINE_SKIPPED;
        self->state = IN_QUALITY;
    } else {
        self->line = LINE_SEQUENCE;
        self->spare_lines++;
        return first != '@' ||
               lines_refuse(&self->lines,
                            "the record before this line is cut short: it has no `+` line");
    }
    return true;
}

// As in samtools, qualities go on for as many lines as it takes. Whole records may just make up for
// those that are missing.
static bool end_quality_line(struct sequences *self)
{
    if (self->qualities != self->length)
        return self->qualities < self->length || refuse_uneven(self);
    if (self->shortfall.line > 0 && self->shortfall.plus_follows && self->spare_lines % 4 == 0)
        return refuse_uneven(self);
    return end_record(self);
}

static bool is_dashes(struct line_fragment fragment)
{
    return starts_with(fragment.bytes, fragment.size, "--") && fragment.ends_line &&
           consists_of(fragment.bytes + 2, fragment.size - 2, " \t");
}

static bool take_fragment(struct sequences *self, struct line_fragment fragment)
{
    if (self->line == LINE_BLANK) {
        for (; fragment.size > 0 && is_blank(*fragment.bytes); fragment.size--)
            fragment.bytes++;
        if (self->state != IN_QUALITY && is_dashes(fragment))
            return lines_refuse(&self->lines, "a line of `--`, as grep puts between its matches; "
                                              "remove it, or join two gaps to the line before");
        if (fragment.size > 0 &&
            !(self->fastq ? begin_fastq_line : begin_fasta_line)(self, *fragment.bytes))
            return false;
        if (self->line == LINE_NAME)
            fragment =
                (struct line_fragment){fragment.bytes + 1, fragment.size - 1, fragment.ends_line};
    }
    if (!self->fastq && self->lines.number == self->first_line)
        add_title(self, fragment);
    if ((self->line == LINE_NAME && !add_name(self, fragment)) ||
        (self->line == LINE_SEQUENCE && !add_sequence(self, fragment)) ||
        (self->line == LINE_QUALITY && !count_qualities(self, fragment)))
        return false;
    if (!fragment.ends_line)
        return true;
    self->line = LINE_BLANK;
    self->part = PART_NONE;
    self->inside_word = false;
    return self->state != IN_QUALITY || end_quality_line(self);
}

static bool read_records(struct sequences *self)
{
    struct reader *reader = self->reader;
    bool ok = lines_open(&self->lines, reader->stream);
    for (struct line_fragment fragment; ok && lines_fragment(&self->lines, &fragment);)
        ok = take_fragment(self, fragment) && reader_proceed(reader);
    if (!ok || self->lines.failed)
        return false;
    if (self->records == 0)
        return FAIL(reader->error, R2Z_DATA, NULL, "empty: it holds no %s record",
                    self->fastq ? "FASTQ" : "FASTA");
    if (self->state == IN_QUALITY && self->spare_lines <= 0)
        return refuse_uneven(self);
    if (self->fastq && self->state != BETWEEN_RECORDS)
        return FAIL(reader->error, R2Z_DATA, NULL,
                    "line %" PRIu64 ": cut short: it ends inside the record from line %" PRIu64,
                    self->lines.number, self->first_line);
    return (self->fastq || end_record(self)) &&
           labels_add_file(&reader->runs->labels, reader->path, self->records, reader->error);
}

static bool read_sequences(struct reader *reader, bool fastq)
{
    struct sequences *self = memory_new(1, sizeof *self, reader->error);
    if (self == NULL)
        return false;
    self->reader = reader;
    self->fastq = fastq;
    bool ok = read_records(self);
    memory_free(self);
    return ok;
}

bool read_fasta(struct reader *reader)
{
    return read_sequences(reader, false);
}

bool read_fastq(struct reader *reader)
{
    return read_sequences(reader, true);
}
