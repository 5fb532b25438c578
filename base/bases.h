// The letters of DNA and their complements.
#ifndef BASE_BASES_H
#define BASE_BASES_H

#include <stdint.h>

// For each IUPAC code, in either case, and for X, `-`, `.` and `*`. Any other byte has 0.
extern const uint8_t bases_complements[256];

// 0 if it has none.
static inline uint8_t bases_complement(uint64_t symbol)
{
    return symbol <= UINT8_MAX ? bases_complements[symbol] : 0;
}

// What to do about a symbol that has none.
static inline const char *bases_advice(uint64_t symbol)
{
    return symbol == 'U' || symbol == 'u'
               ? "change U to T first, as with sed '/^>/!y/Uu/Tt/' for FASTA"
               : "that is for DNA in IUPAC codes, so leave it out for protein and other text";
}

#endif
