// Turns the parse of both strands into that of the given strings.
//
// The walk goes through each given string and then through its reverse complement, so a pair that
// starts at time 2t is the string at position t of the parse. No phrase passes an end marker. Those
// of the second strands are dropped, and a source in a second strand becomes a reverse copy.
#ifndef CONVERT_FOLD_H
#define CONVERT_FOLD_H

#include "convert/part.h"

// A given string, by its positions in the parse.
struct fold_string {
    uint64_t number;
    uint64_t start, end; // with its end marker
};

struct fold {
    const r2z_index *index;
    struct phrase_taker taker;
    struct fold_string current; // of the last phrase
    struct fold_string copied;  // of the last source
    uint64_t phrases;           // that have been passed on
    struct error *error;
};

// Checks where the strings end. The result stands before `taker`.
bool fold_open(struct fold *fold, const r2z_index *index, struct phrase_taker *taker,
               struct error *error);

// The position in the parse for a time up to n. In a second strand, that of the next string.
uint64_t fold_position(const struct fold *fold, uint64_t time);

#endif
