// Moves each copy's source to the first occurrence of its phrase.
//
// A stretch of S also occurs earlier exactly if it lies in a match, and then it lies in the last
// match that begins by its start. So the plain rule is: while that match holds the stretch, go back
// by the match's distance. In `abababb`, the stretch `ab` at 4 goes to 2 and to 0, where no match
// is.
#ifndef CONVERT_INDUCTION_LEFTMOST_H
#define CONVERT_INDUCTION_LEFTMOST_H

#include "convert/induction/matches.h"
#include "convert/part.h"

// Both arrays are of stored words. Each source is replaced, unless its length is 0.
#define leftmost_find WORDED(leftmost_find)
bool leftmost_find(const struct part *part, const struct matches *matches, void *sources,
                   const void *lengths, word count, struct error *error);

#endif
