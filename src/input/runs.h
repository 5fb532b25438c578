// The run-length BWT in memory: what every reader yields and the builder takes.
#ifndef INPUT_RUNS_H
#define INPUT_RUNS_H

#include "format/error.h"
#include "r2z.h"

// Symbols are keys: they sort by value, except that the marker's place is set by `order`.
struct runs {
    r2z_run *items; // maximal runs
    uint64_t count, capacity;
    uint64_t n;
    uint64_t marker; // the key of the terminator, or of a collection's end marker
    // FIRST: the marker sorts before all other keys. BYTE: by its key, like the others.
    // DETECT: the builder accepts whichever of the two forms a BWT.
    r2z_order order;
    bool collection;
    bool as_given; // sorted here from a text, so that the parse is of that text
    // What each key stands for in the parse. Null if keys stand for themselves; else it covers
    // every key in use.
    uint64_t *values;
};

// Appends a run, merging it with an equal neighbour. Refuses length 0 and n past its limit.
bool runs_add(struct runs *runs, uint64_t symbol, uint64_t length, struct error *error);

// Makes the smallest key the marker, sorted first.
void runs_mark_smallest(struct runs *runs);

// Refuses an empty BWT, one without its marker, and a single text with several.
bool runs_check(const struct runs *runs, struct error *error);

void runs_free(struct runs *runs);

#endif
