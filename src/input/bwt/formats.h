// The readers of BWTs, and what they share.
#ifndef INPUT_BWT_FORMATS_H
#define INPUT_BWT_FORMATS_H

#include <limits.h>

#include "input/reader.h"
#include "input/runs.h"

// ropebwt3's six codes. It has no end marker of its own to offer.
#define DNA_LETTERS "\nACGTN"

#define ROPEBWT_ADVICE                                                                             \
    "rebuild it from the sequences with ropebwt3 (with -2 if any is empty); its plain2fmd is "     \
    "wrong for a file that sorts N before T or ends in a newline"

// Each fills the runs, with their marker and whether they are a collection.
bool read_bwt(struct reader *reader);
bool read_runs(struct reader *reader);
bool read_fmd(struct reader *reader);
bool read_bre(struct reader *reader);
bool read_ropebwt(struct reader *reader);
bool read_rl_bwt(struct reader *reader);
bool read_heads(struct reader *reader);
bool read_divbwt(struct reader *reader);
bool read_bwa(struct reader *reader);

// Finds the .len file beside a .heads or .syms file.
bool heads_find_lengths(const char *heads, char path[PATH_MAX], struct error *error);

// libdivsufsort gives a BWT as bytes without the terminator, and that one's position.

// Makes key 0 the terminator, and each byte's key one more than its value.
bool divbwt_name_keys(struct runs *runs, struct error *error);

// Appends bytes that start at position `runs->n`, with the terminator at its position among or
// after them.
bool divbwt_add(struct runs *runs, const uint8_t *bytes, size_t size, uint64_t primary,
                struct error *error);

#endif
