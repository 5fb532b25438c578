// How each kind of file in format/kinds.c shows in its first bytes.
#ifndef FORMAT_SIGNATURES_H
#define FORMAT_SIGNATURES_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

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
bool starts_fmr(const uint8_t *bytes, size_t size);
bool starts_sga(const uint8_t *bytes, size_t size);
bool starts_bwa_mem2(const uint8_t *bytes, size_t size);
bool starts_tar(const uint8_t *bytes, size_t size);
bool starts_cram(const uint8_t *bytes, size_t size);

// These may. They take 1 to KIND_BYTES bytes, and fewer than that only if the file has no more.
bool resembles_fasta(const uint8_t *bytes, size_t size);
bool resembles_fastq(const uint8_t *bytes, size_t size);
bool resembles_text(const uint8_t *bytes, size_t size);
bool resembles_dna_bwt(const uint8_t *bytes, size_t size);
bool resembles_dna_lines(const uint8_t *bytes, size_t size);
bool resembles_fai(const uint8_t *bytes, size_t size);
bool resembles_list(const uint8_t *bytes, size_t size);

// The most bytes a phrase with which these may be a u64, u40 or u32 parse of such symbols; or 0.
size_t fixed_parse_record(const uint8_t *bytes, size_t size, uint64_t largest_symbol);

static inline bool is_one_of(uint64_t byte, const char *bytes)
{
    return byte != 0 && strchr(bytes, (int)byte) != NULL;
}

bool consists_of(const uint8_t *bytes, size_t size, const char *allowed);

static inline bool is_blank(uint8_t byte)
{
    return byte == ' ' || byte == '\t';
}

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
