// Counts the triples of a short text directly, in time that follows the square of its length.
#ifndef MEASURE_SHORT_TEXT_H
#define MEASURE_SHORT_TEXT_H

#include "base/error.h"

// Positions take 16 bits. At this length an index takes only two or three times as long.
enum { LONGEST_SHORT_TEXT = 1 << 15 };

// One thread's, for text after text. It starts zeroed, and its owner frees `words`.
struct short_text_room {
    uint64_t *words, capacity;
};

enum short_outcome { SHORT_FAILED, SHORT_COUNTED, SHORT_TOO_LARGE };

enum short_outcome short_text_count(struct short_text_room *room, r2z_text text, size_t width,
                                    r2z_complexity_counts *counts, struct error *error);

#endif
