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

// Refuses a symbol that has none, with what to do. `line` is 0 where there is none. It returns
// false.
bool bases_refuse(uint64_t symbol, uint64_t line, struct error *error);

#endif
