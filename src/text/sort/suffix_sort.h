// Sorts suffixes in memory, and makes runs of the BWT: bytes with libdivsufsort, and integers by
// SA-IS.
#ifndef TEXT_SORT_SUFFIX_SORT_H
#define TEXT_SORT_SUFFIX_SORT_H

#include "base/progress.h"
#include "input/runs.h"
#include "input/text_sink.h"
#include "text/pfp/numbers.h"

// A text or a collection that is held whole. It starts zeroed from `bytes` on; the owner frees
// those.
struct whole_text {
    bool collection, forward;
    bool both_strands; // each string is followed by its reverse complement
    struct error *error;
    uint8_t *bytes;
    uint64_t size, capacity;
    uint64_t start; // of the open string
    uint64_t strings, digits;
};

// The bytes that are held for the end of the string with this number, counted from 1.
unsigned whole_text_ending_size(uint64_t number);

bool whole_text_add(struct whole_text *text, const uint8_t *bytes, size_t size);
bool whole_text_end_string(struct whole_text *text);

// Fills runs that are still empty, and uses up the text.
bool whole_text_runs(struct whole_text *text, struct runs *runs);

// The bytes that a text and its sort take together.
uint64_t suffix_sort_memory(uint64_t size);

// Fills in the suffix array: 64-bit numbers if `wide`, else 32-bit ones.
bool suffix_sort_array(const uint8_t *bytes, uint64_t size, void *suffixes, bool wide,
                       struct error *error);

// The text is not empty, and its letters are below `letters`. `suffixes` is zeroed, and as long
// and as wide as the text.
bool integer_sort(struct numbers text, uint64_t size, uint64_t letters, struct numbers suffixes,
                  struct progress progress, struct error *error);

// Appends the runs of a collection's BWT. Its strings end in the letters below `markers`, in order,
// which all get the key 0. So many other `letters` follow those, and get the keys from 1.
bool integer_runs(struct numbers text, uint64_t size, uint64_t markers, uint64_t letters,
                  struct progress progress, struct runs *runs, struct error *error);

#endif
