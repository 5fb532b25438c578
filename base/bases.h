// The letters of DNA and their complements.
#ifndef BASE_BASES_H
#define BASE_BASES_H

#include <stdint.h>

#include "base/error.h"

// For each IUPAC code, in either case, and for X, `-`, `.` and `*`. Any other byte has 0.
extern const uint8_t bases_complements[256];

// 0 if it has none.
static inline uint8_t bases_complement(uint64_t symbol)
{
    return symbol <= UINT8_MAX ? bases_complements[symbol] : 0;
}

static inline uint8_t bases_upper(uint8_t letter)
{
    return letter >= 'a' && letter <= 'z' ? (uint8_t)(letter - 'a' + 'A') : letter;
}

// Which bytes a text holds, without its end marker. It starts zeroed.
struct alphabet {
    bool has[UINT8_MAX + 1];
    bool has_wider;
};

static inline void alphabet_add(struct alphabet *alphabet, uint64_t symbol)
{
    *(symbol <= UINT8_MAX ? &alphabet->has[symbol] : &alphabet->has_wider) = true;
}

// In the last two, one base has two symbols, so equal k-mers would not be seen as such.
enum nucleic { NOT_NUCLEIC, NUCLEIC_DNA, NUCLEIC_RNA, NUCLEIC_T_AND_U, NUCLEIC_TWO_CASES };

// By the rule at the top of r2z.h.
enum nucleic bases_kind(const struct alphabet *alphabet);

// Refuses a text of either of those two kinds. It returns false.
bool bases_refuse_mix(enum nucleic kind, struct error *error);

// Refuses a symbol that has no complement, with what to do. `line` is 0 where there is none. It
// returns false.
bool bases_refuse(uint64_t symbol, uint64_t line, struct error *error);

#endif
