// The run-length BWT of the sequence of pieces, with each copy of a piece as one symbol.
#ifndef TEXT_SEQUENCE_BWT_H
#define TEXT_SEQUENCE_BWT_H

#include "base/progress.h"
#include "text/sequence.h"

struct piece_run {
    uint64_t piece, length;
};

// The runs that stand before the suffixes that start with one piece.
struct bucket {
    uint64_t first, end;
};

// No run spans two buckets. The bucket of a piece that opens a string is left empty.
struct sequence_bwt {
    struct piece_run *runs;
    uint64_t count, capacity;
    struct bucket *buckets; // for each piece
};

// Frees the sequence. The BWT starts zeroed, and is to be freed even if this fails.
bool sequence_bwt_build(struct sequence_bwt *bwt, const struct dictionary *dictionary,
                        struct sequence *sequence, struct progress progress, struct error *error);

void sequence_bwt_free(struct sequence_bwt *bwt);

#endif
