// How each kind of file shows in its first bytes, the table of the kinds, and the choice among
// them.
#include "format/kinds.h"

#include <fnmatch.h>
#include <sys/stat.h>

#include "base/bits.h"
#include "base/io/table.h"
#include "format/header.h"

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

static bool starts_fmr(const uint8_t *bytes, size_t size)
{
    return size >= 4 && starts_with(bytes, size, "RB\2") && bytes[3] <= 2;
}

// Two bytes of magic, and then the numbers of strings, symbols and runs.
static bool starts_sga(const uint8_t *bytes, size_t size)
{
    return size >= 26 && load_le(bytes, 2) == 0xcaca && load_le(bytes + 10, 8) < SYMBOLS_BOUND &&
           max_u64(load_le(bytes + 2, 8), load_le(bytes + 18, 8)) <= load_le(bytes + 10, 8);
}

// The BWT's length, and then five cumulative counts that rise from 0 to one less.
static bool starts_bwa_mem2(const uint8_t *bytes, size_t size)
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
static bool starts_tar(const uint8_t *bytes, size_t size)
{
    return size >= TAR_MAGIC_AT + 8 && (memcmp(bytes + TAR_MAGIC_AT, "ustar", 6) == 0 ||
                                        memcmp(bytes + TAR_MAGIC_AT, "ustar  ", 8) == 0);
}

// The magic, and a major and a minor version.
static bool starts_cram(const uint8_t *bytes, size_t size)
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

static bool resembles_fasta(const uint8_t *bytes, size_t size)
{
    return resembles_records(bytes, size, '>');
}

static bool resembles_fastq(const uint8_t *bytes, size_t size)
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

static bool resembles_fai(const uint8_t *bytes, size_t size)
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

static bool resembles_list(const uint8_t *bytes, size_t size)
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

enum { FIRST_LINE_BYTES = 1024 };

#define BY(...)                                                                                    \
    {                                                                                              \
        R2Z_CAUSE_CONVERTIBLE, "convert it with: ", __VA_ARGS__                                    \
    }
#define BY_SAMTOOLS(reads) BY("samtools fasta FILE", "samtools fasta -", reads)
#define BY_ANY2FASTA BY("any2fasta FILE", "any2fasta -", READS_PLAIN)
#define FROM_LOCUS "sed -n '/^LOCUS/,$p'"
#define FROM_SOURCES "give the FASTA or FASTQ files that it was made from"
#define UNPACK_WITH(tool, ...)                                                                     \
    {                                                                                              \
        .words = "give the files that it holds, after: ", tool " FILE", .reads = __VA_ARGS__       \
    }
#define PIPE_THROUGH(tool)                                                                         \
    {                                                                                              \
        R2Z_CAUSE_CONVERTIBLE, "unpack it with: ", tool " -dc <FILE", tool " -dc", READS_PLAIN     \
    }
#define DECODE_IT                                                                                  \
    {                                                                                              \
        R2Z_CAUSE_IS_PARSE, .words = "decode it to get its text"                                   \
    }

// Where several kinds fit, the first is taken.
static const struct kind kinds[] = {
    {"an r2z index", ROLE_INDEX, .magic = {INDEX_MAGIC}},
    {"an r2z parse", ROLE_PARSE, .advice = DECODE_IT, .magic = {PARSE_MAGIC}},
    {"an r2z shard part", ROLE_PARSE,
     .advice = {R2Z_CAUSE_IS_PART, .words = "merge it with the other parts"},
     .magic = {PART_MAGIC}},

    {"a FASTA file", ROLE_INPUT, "fasta", .resembles = resembles_fasta, .sign = '>',
     .suffixes = {".fa", ".fasta", ".fna", ".faa", ".fas", ".ffn", ".mfa"}},
    {"a FASTQ file", ROLE_INPUT, "fastq", .resembles = resembles_fastq, .sign = '@',
     .suffixes = {".fq", ".fastq"}},
    {"a plain BWT", ROLE_INPUT, "bwt", .suffixes = {".bwt", ".plain"}},
    {"a table of runs", ROLE_INPUT, "runs", .suffixes = {".runs", ".csv"}},
    {"a BWT in FMD format", ROLE_INPUT, "fmd", .magic = {FMD_MAGIC}, .suffixes = {".fmd"}},
    {"a BWT in BRE format", ROLE_INPUT, "bre", .magic = {BRE_MAGIC}, .suffixes = {".bre"}},
    // A tiny one also starts like an .rl_bwt.
    {"bwa's BWT", ROLE_INPUT, "bwa", .starts = starts_bwa},
    {"grlBWT's BWT", ROLE_INPUT, "rl_bwt", .starts = starts_rl_bwt, .suffixes = {".rl_bwt"}},
    {"one half of a BWT's runs", ROLE_INPUT, "heads", .suffixes = {".heads", ".syms", ".len"}},
    {"libdivsufsort's BWT", ROLE_INPUT, "divbwt", .suffixes = {".divbwt"}},
    {"a plain BWT of DNA", ROLE_UNSURE, .resembles = resembles_dna_bwt},
    {"plain lines of DNA", ROLE_UNSURE, .resembles = resembles_dna_lines},

    // A parse starts with a literal at position 0.
    {"a tsv parse", ROLE_PARSE, .advice = DECODE_IT,
     .first_lines = {"0\t[0-9]*\t0\n", "0\t[0-9]*\t0\t+\n", "0\t0\t0\t[0-9]*\n"}},
    {"a BEDPE parse", ROLE_PARSE,
     .first_lines = {"*\t[0-9]*\t[0-9]*\t.\t-1\t-1\n",
                     "*\t[0-9]*\t[0-9]*\t.\t-1\t-1\t.\t.\t+\t.\n"}},

    {"ropebwt3's FMR format", ROLE_FOREIGN,
     .advice = {.words = "convert it with: ", "ropebwt3 build -i FILE -d -o out.fmd"},
     .starts = starts_fmr, .suffixes = {".fmr"}},
    {"fermi's FMD format (RLD\\2)", ROLE_FOREIGN, .advice.words = FROM_SOURCES, .magic = {"RLD\2"}},
    {"a NumPy array (such as msbwt's BWT)", ROLE_FOREIGN, .advice.words = FROM_SOURCES,
     .magic = {"\x93NUMPY"}, .suffixes = {".npy"}},
    {"sga's BWT format", ROLE_FOREIGN, .advice.words = FROM_SOURCES, .starts = starts_sga},
    {"bwa-mem2's index", ROLE_FOREIGN, .advice.words = FROM_SOURCES, .starts = starts_bwa_mem2},
    {"a zip archive", ROLE_FOREIGN, .advice = UNPACK_WITH("unzip", READS_PLAIN),
     .magic = {"PK\3\4"}, .suffixes = {".zip"}},
    {"a tar archive", ROLE_FOREIGN, .advice = UNPACK_WITH("tar -xf", READS_ANY),
     .starts = starts_tar, .suffixes = {".tar", ".tgz"}},
    {"a 7z archive", ROLE_FOREIGN, .advice = UNPACK_WITH("7z x", READS_PLAIN),
     .magic = {"7z\xbc\xaf\x27\x1c"}, .suffixes = {".7z"}},
    {"a RAR archive", ROLE_FOREIGN, .advice = UNPACK_WITH("unrar x", READS_PLAIN),
     .magic = {"Rar!\x1a\x07"}, .suffixes = {".rar"}},
    {"an lz4 file", ROLE_FOREIGN, .advice = PIPE_THROUGH("lz4"),
     .magic = {"\x04\x22\x4d\x18", "\x02\x21\x4c\x18"}, .suffixes = {".lz4"}},
    {"an lzip file", ROLE_FOREIGN, .advice = PIPE_THROUGH("lzip"), .magic = {"LZIP\1"}},
    {"a BAM file", ROLE_FOREIGN, .advice = BY_SAMTOOLS(READS_GZIP), .magic = {"BAM\1"},
     .suffixes = {".bam"}},
    {"a CRAM file", ROLE_FOREIGN, .advice = BY_SAMTOOLS(READS_PLAIN), .starts = starts_cram,
     .suffixes = {".cram"}},
    {"a SAM file", ROLE_FOREIGN, .advice = BY_SAMTOOLS(READS_GZIP),
     .first_lines = {"@[HSRP][DQG]\t[A-Z][A-Z]:*", "@CO\t*",
                     "*\t[0-9]*\t*\t[0-9]*\t[0-9]*\t*[MIDNSHP=X*]\t*\t[0-9]*\t[0-9-]*\t*"},
     .suffixes = {".sam"}},
    {"a 2bit file", ROLE_FOREIGN, .advice = BY("twoBitToFa FILE stdout", .reads = READS_PLAIN),
     .magic = {"\x43\x27\x41\x1a", "\x1a\x41\x27\x43"}, .suffixes = {".2bit"}},
    {"an SRA archive", ROLE_FOREIGN,
     .advice.words = "give the FASTQ files that the SRA Toolkit's fasterq-dump makes of it",
     .magic = {"NCBI.sra"}, .suffixes = {".sra"}},
    {"an AGC archive", ROLE_FOREIGN, .advice = BY("agc getcol FILE", .reads = READS_PLAIN),
     .suffixes = {".agc"}},
    {"a GFA graph", ROLE_FOREIGN,
     .advice = {R2Z_CAUSE_CONVERTIBLE, "convert its segments with: ", "gfatools gfa2fa FILE",
                .reads = READS_GZIP},
     .first_lines = {"H\t??:?:*", "S\t*\t[ACGTNacgtn0-9*]*", "[LP]\t*\t*[+-][\t,]*"},
     .suffixes = {".gfa"}},
    {"a GenBank file", ROLE_FOREIGN, .advice = BY_ANY2FASTA, .first_lines = {"LOCUS [ A-Za-z0-9]*"},
     .suffixes = {".gb", ".gbk", ".gbff", ".genbank"}},
    {"a GenBank release file", ROLE_FOREIGN,
     .advice = BY(FROM_LOCUS " FILE | any2fasta -", FROM_LOCUS " | any2fasta -", READS_PLAIN),
     .first_lines = {"* Genetic Sequence Data Bank*"}},
    {"an EMBL file", ROLE_FOREIGN, .advice = BY_ANY2FASTA, .first_lines = {"ID   *;*"},
     .suffixes = {".embl"}},
    {"a Clustal or Stockholm alignment", ROLE_FOREIGN, .advice = BY_ANY2FASTA,
     .first_lines = {"CLUSTAL *", "# STOCKHOLM *"}},
    {"a GFF annotation", ROLE_FOREIGN, .advice.words = "give the FASTA file that it describes",
     .first_lines = {"##gff-version*"}, .suffixes = {".gff", ".gff3"}},
    {"a VCF or BCF file", ROLE_FOREIGN,
     .advice.words = "give a FASTA file for each haplotype, which bcftools consensus makes with -H "
                     "from an indexed copy of it and its reference",
     .magic = {"BCF\2"}, .first_lines = {"##fileformat=VCF*"}, .suffixes = {".vcf", ".bcf"}},
    {"a .fai file", ROLE_FOREIGN,
     .advice.words = "give the FASTA file that it indexes, or a BWT whose strings it names",
     .resembles = resembles_fai, .suffixes = {".fai"}},
    {"a list of files", ROLE_FOREIGN, .advice = {R2Z_CAUSE_IS_LIST, .words = "read it as a list"},
     .resembles = resembles_list},
};
static const struct kind *const kinds_end = kinds + sizeof kinds / sizeof *kinds;

const struct kind *kind_by_signature(const uint8_t *bytes, size_t size)
{
    for (const struct kind *kind = kinds; kind < kinds_end; kind++)
        if (starts_with(bytes, size, kind->magic[0]) || starts_with(bytes, size, kind->magic[1]) ||
            (kind->starts != NULL && kind->starts(bytes, size)))
            return kind;
    return NULL;
}

static const struct kind *by_likeness(const uint8_t *bytes, size_t size)
{
    char line[FIRST_LINE_BYTES] = "";
    for (size_t i = 0; i < size && i + 1 < sizeof line && (i == 0 || line[i - 1] != '\n'); i++)
        line[i] = (char)bytes[i];
    for (const struct kind *kind = kinds; size > 0 && kind < kinds_end; kind++) {
        if (kind->resembles != NULL && kind->resembles(bytes, (size_t)min_u64(size, KIND_BYTES)))
            return kind;
        for (const char *const *pattern = kind->first_lines; *pattern != NULL; pattern++)
            if (fnmatch(*pattern, line, 0) == 0)
                return kind;
    }
    return NULL;
}

const struct kind *kind_by_bytes(const uint8_t *bytes, size_t size)
{
    const struct kind *kind = kind_by_signature(bytes, size);
    return kind != NULL ? kind : by_likeness(bytes, size);
}

const struct kind *kind_by_name(const char *path)
{
    for (const struct kind *kind = kinds; kind < kinds_end; kind++)
        for (const char *const *suffix = kind->suffixes; *suffix != NULL; suffix++)
            if (compression_stem_ends(path, *suffix))
                return kind;
    return NULL;
}

const struct kind *kind_of(const char *path, const uint8_t *bytes, size_t size,
                           const char **evidence)
{
    const struct kind *kind = kind_by_signature(bytes, size);
    *evidence = "first bytes";
    if (kind != NULL)
        return kind;
    const struct kind *named = kind_by_name(path);
    if (named == NULL || named->role != ROLE_INPUT)
        kind = by_likeness(bytes, size);
    *evidence = kind != NULL ? "content" : "name";
    return kind != NULL || named == NULL || (named->role == ROLE_FOREIGN && size == 0) ? kind
                                                                                       : named;
}

size_t kind_sniff(struct stream *stream)
{
    return (size_t)min_u64(stream_peek(stream, KIND_BYTES), KIND_BYTES);
}
