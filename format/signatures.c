// The tests on a file's first bytes that take more than a magic or a pattern.
#include "format/signatures.h"

#include <sys/stat.h>

#include "base/bits.h"
#include "base/io/table.h"
#include "format/header.h"
#include "format/kinds.h"

enum { DNA_BYTES = 512, TAR_MAGIC_AT = 257, LISTED_LINES = 8 };

// Big-BWT's .bwt holds one zero byte; here the first counts are 32 of them.
bool starts_bwa(const uint8_t *bytes, size_t size)
{
    static const uint8_t zeros[BWA_COUNTS_BYTES];
    if (size < BWA_HEADER_BYTES + BWA_COUNTS_BYTES ||
        memcmp(bytes + BWA_HEADER_BYTES, zeros, BWA_COUNTS_BYTES) != 0)
        return false;
    uint64_t length = load_le(bytes + 32, 8);
    for (size_t i = 1; i < 4; i++)
        if (load_le(bytes + 8 * i, 8) > load_le(bytes + 8 * i + 8, 8))
            return false;
    return length < SYMBOLS_BOUND && load_le(bytes, 8) - 1 < length;
}

// Two widths of 1 to 8.
bool starts_rl_bwt(const uint8_t *bytes, size_t size)
{
    return size >= RL_BWT_HEADER_BYTES && load_le(bytes, 8) - 1 < 8 &&
           load_le(bytes + 8, 8) - 1 < 8;
}

bool starts_fmr(const uint8_t *bytes, size_t size)
{
    return size >= 4 && starts_with(bytes, size, "RB\2") && bytes[3] <= 2;
}

// Two bytes of magic, and then the numbers of strings, symbols and runs.
bool starts_sga(const uint8_t *bytes, size_t size)
{
    return size >= 26 && load_le(bytes, 2) == 0xcaca && load_le(bytes + 10, 8) < SYMBOLS_BOUND &&
           max_u64(load_le(bytes + 2, 8), load_le(bytes + 18, 8)) <= load_le(bytes + 10, 8);
}

// The BWT's length, and then five cumulative counts that rise from 0 to one less.
bool starts_bwa_mem2(const uint8_t *bytes, size_t size)
{
    if (size < 48 || load_le(bytes + 8, 8) != 0)
        return false;
    for (size_t at = 8; at < 40; at += 8)
        if (load_le(bytes + at, 8) > load_le(bytes + at + 8, 8))
            return false;
    uint64_t bases = load_le(bytes + 40, 8);
    return bases > 0 && bases < SYMBOLS_BOUND && load_le(bytes, 8) == bases + 1;
}

// POSIX's magic or GNU's, each with a zero byte.
bool starts_tar(const uint8_t *bytes, size_t size)
{
    return size >= TAR_MAGIC_AT + 8 && (memcmp(bytes + TAR_MAGIC_AT, "ustar", 6) == 0 ||
                                        memcmp(bytes + TAR_MAGIC_AT, "ustar  ", 8) == 0);
}

// The magic, and a major and a minor version.
bool starts_cram(const uint8_t *bytes, size_t size)
{
    return size >= 6 && starts_with(bytes, size, "CRAM") && bytes[4] >= 1 && bytes[4] <= 4 &&
           bytes[5] <= 1;
}

// Whether the bytes start with a line that has this sign, and then residues up to the next such
// line or FASTQ's `+`. Quoted mail and typed BWTs start with those signs too, but go on otherwise.
static bool resembles_records(const uint8_t *bytes, size_t size, uint8_t sign)
{
    struct error ignored = {0};
    struct stream start = stream_of_bytes(bytes, size, &ignored);
    struct lines lines;
    bool named = false, in_sequence = false, residues = false, at_start = true;
    lines_open(&lines, &start);
    for (struct line_fragment fragment; lines_fragment(&lines, &fragment);
         at_start = fragment.ends_line) {
        while (fragment.size > 0 && is_blank(fragment.bytes[fragment.size - 1]))
            fragment.size--;
        if (at_start && fragment.size > 0) {
            uint8_t first = fragment.bytes[0];
            if (named && sign == '@' && first == '+')
                return true;
            named |= first == sign;
            in_sequence = first != sign && first != ';' && first != '#';
        }
        for (size_t i = 0; in_sequence && i < fragment.size; i++, residues = true)
            if (!named || !is_residue(fragment.bytes[i]))
                return false;
    }
    return residues && (sign == '>' || size == KIND_BYTES);
}

bool resembles_fasta(const uint8_t *bytes, size_t size)
{
    return resembles_records(bytes, size, '>');
}

bool resembles_fastq(const uint8_t *bytes, size_t size)
{
    return resembles_records(bytes, size, '@');
}

bool consists_of(const uint8_t *bytes, size_t size, const char *allowed)
{
    while (size > 0 && is_one_of(bytes[size - 1], allowed))
        size--;
    return size == 0;
}

bool resembles_text(const uint8_t *bytes, size_t size)
{
    while (size > 0 && (bytes[size - 1] >= ' ' || is_one_of(bytes[size - 1], "\t\r\n")))
        size--;
    return size == 0;
}

bool resembles_dna_bwt(const uint8_t *bytes, size_t size)
{
    return consists_of(bytes, (size_t)min_u64(size, DNA_BYTES), "$ACGTN\r\n") &&
           memchr(bytes, '$', size) != NULL;
}

bool resembles_dna_lines(const uint8_t *bytes, size_t size)
{
    return consists_of(bytes, (size_t)min_u64(size, DNA_BYTES), "ACGTN\r\n");
}

// A name, a length, an offset past the name, and the bases and the bytes of a line.
static bool take_fai_row(void *is_fai, const struct table_row *row)
{
    uint64_t numbers[5] = {0};
    size_t i = 1;
    while (i < 5 && decimal_read(row->columns[i], &numbers[i]) == DECIMAL_WHOLE)
        i++;
    *(bool *)is_fai = i == 5 && row->separator == '\t' && numbers[2] > strlen(row->columns[0]) &&
                      numbers[4] - numbers[3] <= 2;
    return false;
}

bool resembles_fai(const uint8_t *bytes, size_t size)
{
    struct stream start = stream_of_bytes(bytes, size, &(struct error){0});
    bool is_fai = false;
    table_read_stream(&start, &(struct table){.take = take_fai_row, .context = &is_fai});
    return is_fai;
}

// It names a file that is there, or one with a suffix that r2z reads. A lone word without a line
// end is more likely a text.
static bool take_file_row(void *is_list, const struct table_row *row)
{
    const char *name = row->is_quoted ? row->cells[0] : row->line;
    const struct kind *kind = strchr(name, ' ') == NULL ? kind_by_name(name) : NULL;
    struct stat status;
    *(bool *)is_list = (kind != NULL && kind->role == ROLE_INPUT) ||
                       (!(row->lines->number == 1 && row->lines->unterminated) &&
                        stat(name, &status) == 0 && S_ISREG(status.st_mode));
    return *(bool *)is_list && row->lines->number < LISTED_LINES;
}

bool resembles_list(const uint8_t *bytes, size_t size)
{
    struct stream start = stream_of_bytes(bytes, size, &(struct error){0});
    bool is_list = false;
    table_read_stream(&start, &(struct table){.take = take_file_row, .context = &is_list});
    return is_list && start.error->status == R2Z_OK;
}

// Such a parse has no signature, but each of its copies comes from before it.
static bool is_fixed_parse(const uint8_t *bytes, size_t size, size_t width, bool triples,
                           uint64_t largest_symbol)
{
    size_t record = 2 * width + triples;
    uint64_t position = 0;
    for (size_t at = 0; at + record <= size; at += record) {
        uint64_t source = load_le(bytes + at, width), length = load_le(bytes + at + width, width);
        if (length >= SYMBOLS_BOUND ||
            (length > 0 ? source >= position : source > (triples ? 0 : largest_symbol)))
            return false;
        position += length + (triples || length == 0);
    }
    return size == KIND_BYTES || size % record == 0;
}

size_t fixed_parse_record(const uint8_t *bytes, size_t size, uint64_t largest_symbol)
{
    static const size_t records[] = {17, 16, 11, 10, 9, 8};
    for (size_t i = 0; i < sizeof records / sizeof *records; i++)
        if (is_fixed_parse(bytes, size, records[i] / 2, records[i] % 2, largest_symbol))
            return records[i];
    return 0;
}
