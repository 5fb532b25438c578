// Sorts suffixes of the dictionary by their keys, only as far as the runs need: neighbours that add
// to one run may stay in any order.
#ifndef TEXT_KEY_SORT_H
#define TEXT_KEY_SORT_H

#include "base/threads.h"
#include "text/suffix_keys.h"

enum { KEY_DIGIT_BITS = 11 };

// One thread's. The caller fills the first three fields.
struct key_sorter {
    const uint8_t *bytes;
    uint64_t size;      // a suffix that reaches this is smaller than any that goes on
    uint64_t allowance; // of work on equal keys, in about nanoseconds; sorting uses it up

    struct keyed_suffix *spare;
    size_t spare_count;
    uint32_t places[2][1 << KEY_DIGIT_BITS];
};

// Makes room for sorting up to `most` suffixes at a time. Free `spare` even after a failure.
bool key_sorter_open(struct key_sorter *sorter, uint64_t most, struct error *error);

// It spoils the keys. False if the allowance has run out.
bool key_sort(struct key_sorter *sorter, struct keyed_suffix *suffixes, size_t count);

#endif
