// One way to read a file of one byte a position, which says neither where its BWT starts and ends
// nor how its symbols sort. The reader lists the plausible ways, and the builder tries them.
#ifndef INPUT_BWT_READING_H
#define INPUT_BWT_READING_H

#include "input/runs.h"

enum sorting {
    SORTING_MARKER_FIRST, // and the other bytes by value
    SORTING_BY_VALUE,
    SORTING_ROPEBWT, // $ACGTN
};

enum standing {
    STANDING_EXPECTED, // if two of these form a BWT, the file is ambiguous
    STANDING_FALLBACK, // taken if no expected one does; else it earns a warning
    STANDING_SUSPECTED // it only ever earns a warning
};

struct reading {
    uint64_t front, back; // positions left out at each end
    const char *skipped;  // bytes left out everywhere; may be null
    const char *stray;    // names what it leaves out beyond the first reading, or is null
    const char *doubt;    // a warning for when it is taken; may be null
    uint8_t marker;
    enum sorting sorting;
    enum standing standing;
};

// How often each byte occurs in what the reading keeps of the file.
void reading_count(const struct reading *reading, const struct runs *file, uint64_t counts[256]);

// Fills `runs`, which starts zeroed and which the caller frees even after a failure.
bool reading_apply(const struct reading *reading, const struct runs *file, struct runs *runs,
                   struct error *error);

#endif
