// The symbols of S, which the links do not hold.
//
// The index has the first time of each symbol. Any other literal is an end marker, and any position
// that is no literal has the symbol of its match's source.
#ifndef CONVERT_INDUCTION_SYMBOLS_H
#define CONVERT_INDUCTION_SYMBOLS_H

#include "convert/induction/induction_engine.h"
#include "convert/induction/matches.h"

// Sets `firsts` to the first time of each symbol and its rank, by time. For a selection that is an
// array of its own, which the caller frees even after a failure.
#define symbols_find_firsts WORDED(symbols_find_firsts)
bool symbols_find_firsts(struct packed *firsts, const struct part *part,
                         const struct matches *matches, struct error *error);

// The rank of the symbol at a literal.
#define symbols_at_literal WORDED(symbols_at_literal)
uint64_t symbols_at_literal(const struct packed *firsts, const struct params *params,
                            word position);

// Replaces each of some positions, which are stored words, by the rank of its symbol, or with null
// `firsts` by its literal. It follows them all to their literals at once, as one where they meet.
#define symbols_find WORDED(symbols_find)
bool symbols_find(const struct part *part, const struct matches *matches,
                  const struct packed *firsts, void *positions, word count, struct error *error);

#endif
