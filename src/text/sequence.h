// The text as a sequence of pieces. A token stands for a piece and all its copies right after it.
#ifndef TEXT_SEQUENCE_H
#define TEXT_SEQUENCE_H

#include "text/dictionary.h"
#include "text/numbers.h"

// A token that stands for more than one copy.
struct repeat {
    uint64_t token, copies;
};

// It starts zeroed, but for `narrow_bound`.
struct sequence {
    uint64_t narrow_bound;
    struct numbers tokens; // their pieces; each string's are followed by STRING_END
    uint64_t count, capacity;
    struct repeat *repeats; // in order of token, until the sequence is reversed
    uint64_t repeat_count, repeat_capacity;
    uint64_t strings;
};

bool sequence_add(struct sequence *sequence, uint64_t piece, struct error *error);

// Adds copies to the last token.
bool sequence_repeat(struct sequence *sequence, uint64_t copies, struct error *error);

// Reverses each string in place, and renumbers the pieces as dictionary_reverse does.
void sequence_reverse(struct sequence *sequence, uint64_t piece_count);

void sequence_free(struct sequence *sequence);

#endif
