// A prefix-free parse (PFP): a dictionary of phrases and a parse into them, made as the text
// arrives. In this folder "phrase" and "parse" are PFP's, not LZ77's.
#ifndef TEXT_PFP_PFP_H
#define TEXT_PFP_PFP_H

#include "base/threads.h"
#include "input/text_sink.h"
#include "text/pfp/pfp_parse.h"
#include "text/pfp/scouts.h"

struct pfp {
    const struct tuning *tuning;
    struct error *error;
    struct dictionary dictionary;
    struct pfp_parse parse;
    uint64_t previous;  // the phrase of the last token
    uint64_t surprises; // the tokens that were not their predecessors' successors
    unsigned threads;
    struct member_states scouts;

    // The buffer holds the open phrase, from `start` on, and the bytes that are yet to be cut.
    uint8_t *buffer;
    uint64_t capacity;
    size_t start, size;
    uint16_t front;  // of the open phrase
    size_t searched; // the open phrase is longer than this
};

// The PFP is to be freed even if this fails.
bool pfp_init(struct pfp *pfp, bool collection, const struct tuning *tuning, unsigned threads,
              struct error *error);

// The size is at most a block. In a collection, END_MARKER ends each string.
bool pfp_add(struct pfp *pfp, const uint8_t *bytes, size_t size);

// Cuts the rest, and frees what only cutting needs. No string of a collection may be open.
bool pfp_finish(struct pfp *pfp);

// The bytes of memory in use.
uint64_t pfp_memory(const struct pfp *pfp);

// Passes on all the text that was added.
bool pfp_replay(struct pfp *pfp, struct text_sink sink, struct progress progress);

void pfp_free(struct pfp *pfp);

#endif
