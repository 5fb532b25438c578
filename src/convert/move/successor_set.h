// A set of numbers that only grows, with the nearest member on either flank of a member in O(1).
//
// It is a bit set. The empty words between two that are not form a hole, which knows those two.
// Filling a word splits its hole and relabels the smaller half. That is O(log size) for each word
// in all, so O(size) for the whole set.
#ifndef CONVERT_MOVE_SUCCESSOR_SET_H
#define CONVERT_MOVE_SUCCESSOR_SET_H

#include <stdint.h>

#include "base/error.h"

#define NO_MEMBER UINT64_MAX

struct successor_set {
    uint64_t *words;
    uint64_t word_count;
    uint64_t *labels;    // of each empty word's hole
    struct range *holes; // their empty words
    uint64_t hole_count;
};

// Free the set even after a failure.
bool successor_set_init(struct successor_set *set, uint64_t size, struct error *error);
void successor_set_free(struct successor_set *set);

void successor_set_add(struct successor_set *set, uint64_t number);

// The largest member below the number, or NO_MEMBER.
uint64_t successor_set_before(const struct successor_set *set, uint64_t number);

// The smallest member above the number, or NO_MEMBER.
uint64_t successor_set_after(const struct successor_set *set, uint64_t number);

#endif
