// The kinds of file that r2z recognises: its own, those that it reads, and those that it can only
// name. The readers and the refusals all go by this one table.
#ifndef FORMAT_KINDS_H
#define FORMAT_KINDS_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "base/io/stream.h"

// How many of a file's first bytes, once unpacked, are looked at.
enum { KIND_BYTES = 1 << 14 };

enum role {
    ROLE_INDEX,
    ROLE_PARSE, // or a part of one
    ROLE_INPUT,
    ROLE_UNSURE, // an input or a decoded text; only the user can tell which
    ROLE_FOREIGN // not read, but `advice` says what to do
};

// What to do with a file, as the words and then any command. FILE stands for the file's path.
struct advice {
    r2z_cause cause;
    const char *words;
    const char *command;                               // may be null
    const char *piped;                                 // the same for standard input; may be null
    enum { READS_PLAIN, READS_GZIP, READS_ANY } reads; // what compressions the command takes
};

// The fields stand in the order that suits the table.
// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding)
struct kind {
    const char *name; // such as "a FASTA file"
    enum role role;
    const char *format; // of an input
    struct advice advice;

    // A signature, which outranks the name: any of these.
    const char *magic[2];
    bool (*starts)(const uint8_t *bytes, size_t size);
    // A likeness, which an input format's suffix outranks: any of these.
    bool (*resembles)(const uint8_t *bytes, size_t size);
    const char *first_lines[5]; // patterns for fnmatch
    char sign;                  // with which each record starts, or 0
    const char *suffixes[8];
};

// Each gives null if no kind fits. The second goes by signature, and then by likeness.
const struct kind *kind_by_signature(const uint8_t *bytes, size_t size);
const struct kind *kind_by_bytes(const uint8_t *bytes, size_t size);
const struct kind *kind_by_name(const char *path);

// The same by all that there is. `evidence` is then "first bytes", "name" or "content".
const struct kind *kind_of(const char *path, const uint8_t *bytes, size_t size,
                           const char **evidence);

// Makes the first bytes of a stream available at its `at`, and returns how many.
size_t kind_sniff(struct stream *stream);

// Refuses a file of this kind as the builder's input, with what to do. It returns false.
bool kind_refuse_as_input(const struct kind *kind, const struct stream *stream);

// Refuses a file that starts with these bytes, perhaps packed, and is not `wanted`, such as "an r2z
// index". It says what the file is, and how to get from that to an index. It returns false.
bool kind_refuse_as(const char *wanted, const uint8_t *bytes, size_t size, const char *name,
                    struct error *error);

// The tests and the sets of bytes that the readers share with that table.

#define FMD_MAGIC "RLD\3"
#define BRE_MAGIC "BRE\1"

enum { BWA_HEADER_BYTES = 40, BWA_COUNTS_BYTES = 32, RL_BWT_HEADER_BYTES = 16 };

static inline bool starts_with(const uint8_t *bytes, size_t size, const char *magic)
{
    return magic != NULL && size >= strlen(magic) && memcmp(bytes, magic, strlen(magic)) == 0;
}

// These hardly ever hold by chance.
bool starts_bwa(const uint8_t *bytes, size_t size);
bool starts_rl_bwt(const uint8_t *bytes, size_t size);

// These may. They take 1 to KIND_BYTES bytes, and fewer than that only if the file has no more.
bool resembles_text(const uint8_t *bytes, size_t size);
bool resembles_dna_bwt(const uint8_t *bytes, size_t size);
bool resembles_dna_lines(const uint8_t *bytes, size_t size);

// The most bytes a phrase with which these may be a u64, u40 or u32 parse of such symbols; or 0.
size_t fixed_parse_record(const uint8_t *bytes, size_t size, uint64_t largest_symbol);

static inline bool is_one_of(uint64_t byte, const char *bytes)
{
    return byte != 0 && strchr(bytes, (int)byte) != NULL;
}

bool consists_of(const uint8_t *bytes, size_t size, const char *allowed);

static inline bool is_letter(uint64_t symbol)
{
    return (symbol | 0x20) - 'a' < 26;
}

// What a sequence holds: letters, and the signs for a stop codon and for gaps.
static inline bool is_residue(uint8_t byte)
{
    return is_letter(byte) || byte == '*' || byte == '-' || byte == '.';
}

#endif
