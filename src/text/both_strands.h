// Follows each string of a collection with its reverse complement, on the way to its runs.
#ifndef TEXT_BOTH_STRANDS_H
#define TEXT_BOTH_STRANDS_H

#include "input/text_taker.h"

// In place of text_to_runs. Every byte that it is given has a complement.
extern const struct text_taker both_strands_to_runs;

#endif
