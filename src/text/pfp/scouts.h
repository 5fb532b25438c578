// Finds the phrases in a part of a buffer. It only reads the dictionary, so many parts can be
// scouted at once.
#ifndef TEXT_PFP_SCOUTS_H
#define TEXT_PFP_SCOUTS_H

#include "text/pfp/dictionary.h"
#include "text/pfp/triggers.h"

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

#endif
