// A prefix-free parse (PFP): a dictionary of pieces and their sequence, made as the text arrives.
#ifndef TEXT_PFP_H
#define TEXT_PFP_H

#include "base/progress.h"
#include "input/text_taker.h"
#include "text/sequence.h"
#include "text/tuning.h"

struct pfp {
    const struct tuning *tuning;
    struct error *error;
    struct dictionary dictionary;
    struct sequence sequence;
    uint64_t previous; // the piece of the last token
    uint64_t misses;   // the pieces in a row that were not their predecessors' successors

    // The buffer holds the open piece, from `start` on, and the bytes that are yet to be cut.
    uint8_t *buffer;
    uint64_t capacity;
    size_t start, size;
    uint16_t head;   // of the open piece
    size_t searched; // the open piece is longer than this
};

// The PFP is to be freed even if this fails.
bool pfp_init(struct pfp *pfp, bool collection, const struct tuning *tuning, struct error *error);

// The size is at most a block. In a collection, END_MARKER ends each string.
bool pfp_add(struct pfp *pfp, const uint8_t *bytes, size_t size);

// Cuts the rest, and frees what only cutting needs. No string of a collection may be open.
bool pfp_finish(struct pfp *pfp);

// The bytes of memory in use.
uint64_t pfp_memory(const struct pfp *pfp);

// Passes on all the text that was added, to a taker that is open.
bool pfp_replay(struct pfp *pfp, const struct text_taker *taker, void *context,
                struct progress progress);

void pfp_free(struct pfp *pfp);

#endif
