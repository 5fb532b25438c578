// A prefix-free parse (PFP): a dictionary of phrases and a parse into them, made as the text
// arrives. In this folder "phrase" and "parse" are PFP's, not LZ77's.
#ifndef TEXT_PFP_PFP_H
#define TEXT_PFP_PFP_H

#include "base/threads.h"
#include "text/pfp/pfp_parse.h"
#include "text/pfp/triggers.h"

// Finds the phrases in a part of a buffer. It only reads the dictionary, so many parts can be
// scouted at once.

// The text that is yet to be cut. It starts with an open phrase.
struct uncut {
    const uint8_t *bytes;
    size_t size;
    uint16_t front;    // of the open phrase
    size_t searched;   // the open phrase is longer than this
    uint64_t previous; // the phrase before it
};

// It starts zeroed, and may be used again. Its owner frees `found`.
struct scout {
    struct candidate *found; // of a phrase's copies in a row, only the first two
    uint64_t count, capacity;
};

// Lists the complete phrases that start after `after` and up to `last`. With `after` 0 they include
// the open phrase; otherwise that is at least `searched`.
bool scout_part(struct scout *scout, const struct dictionary *dictionary,
                const struct triggers *triggers, struct uncut uncut, size_t after, size_t last,
                struct error *error);

// The copies of a phrase that stand in a row from here on, in `size` bytes.
size_t scout_copies(const struct candidate *phrase, size_t size);

struct pfp {
    struct tuning tuning;
    struct error *error;
    struct dictionary dictionary;
    struct pfp_parse parse;
    uint64_t previous;  // the phrase of the last token
    uint64_t surprises; // the tokens that neither guess foresaw
    uint64_t *mirrors;  // of a finished PFP of both strands: each phrase's reverse complement
    unsigned threads;

    // A round is a stretch of the buffer that is being scouted, in parts.
    struct uncut round;
    unsigned parts;              // 0 between rounds
    shared_word claimed;         // the next part
    struct member_states scouts; // one for each part
    struct scouting *helpers;
    unsigned helper_count;

    // The buffer holds the open phrase, from `start` on, and the bytes that are yet to be cut.
    uint8_t *buffer;
    uint64_t capacity;
    size_t start, size;
    size_t handed;   // where the last round ends
    uint16_t front;  // of the open phrase
    size_t searched; // the open phrase is longer than this
};

// With triggers for both strands, it stands for each string and then its reverse complement.
static inline unsigned pfp_strands(const struct pfp *pfp)
{
    return pfp->tuning.triggers.both_strands ? 2 : 1;
}

// The PFP is to be freed even if this fails. It may be moved only when it has caught up.
bool pfp_init(struct pfp *pfp, bool collection, unsigned width, struct tuning tuning,
              unsigned threads, struct error *error);

// Adds whole symbols. In a collection, a marker ends each string.
bool pfp_add(struct pfp *pfp, const uint8_t *bytes, size_t size);

// Takes every phrase that is complete.
bool pfp_catch_up(struct pfp *pfp);

// Cuts the rest, and frees what only cutting needs. No string of a collection may be open.
bool pfp_finish(struct pfp *pfp);

// Whether `size` bytes were cut as a random text is: the phrases are less than twice as long as the
// spacing makes them there, and the parse is at most twice as large.
bool pfp_is_as_expected(const struct pfp *pfp, uint64_t size);

// The bytes of memory that the phrases take, with the open one.
uint64_t pfp_memory(const struct pfp *pfp);

// Passes on all the text that was added. It has caught up, and is not finished.
bool pfp_replay(const struct pfp *pfp, struct text_sink sink, struct progress progress);

void pfp_free(struct pfp *pfp);

#endif
