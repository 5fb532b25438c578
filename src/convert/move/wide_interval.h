// Backward search while the interval is wide, and is kept as the places of its ends.
#ifndef CONVERT_MOVE_WIDE_INTERVAL_H
#define CONVERT_MOVE_WIDE_INTERVAL_H

#include "convert/move/backward.h"

enum wide_result {
    WIDE_FAILED,
    WIDE_EXTENDED,
    WIDE_TURNED_NARROW, // and it is yet to be extended
};

// One extension of a wide interval.
enum wide_result wide_extend(struct backward *search, const struct visit *visit, uint64_t time);

// One extension of a narrow interval that covers too many rows to stay narrow.
bool wide_turn_and_extend(struct backward *search, const struct visit *visit, uint64_t time);

// Finds the witness that the last extension left unsought.
void wide_seek_witness(struct backward *search);

#endif
