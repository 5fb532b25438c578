// Sorts the suffixes of a string of integers. libdivsufsort takes only bytes.
#ifndef TEXT_SORT_INTEGER_SORT_H
#define TEXT_SORT_INTEGER_SORT_H

#include "base/progress.h"
#include "input/runs.h"
#include "text/pfp/numbers.h"

// The text is not empty, and its letters are below `letters`. `suffixes` is zeroed, and as long
// and as wide as the text.
bool integer_sort(struct numbers text, uint64_t size, uint64_t letters, struct numbers suffixes,
                  struct progress progress, struct error *error);

// Appends the runs of a collection's BWT. Its strings end in the letters below `markers`, in order,
// which all get the key 0. So many other `letters` follow those, and get the keys from 1.
bool integer_runs(struct numbers text, uint64_t size, uint64_t markers, uint64_t letters,
                  struct progress progress, struct runs *runs, struct error *error);

#endif
