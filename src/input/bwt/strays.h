// The characters that typing and pasting put around a BWT of one byte a position.
#ifndef INPUT_BWT_STRAYS_H
#define INPUT_BWT_STRAYS_H

#include "input/runs.h"

enum rim { FRONT, BACK };

// The byte that lies `skip` positions from one rim; 0 past the other.
uint8_t rim_byte(const struct runs *runs, enum rim rim, uint64_t skip);

// The distance from one rim to the first byte past `skip` that is no blank.
uint64_t rim_past_blanks(const struct runs *runs, enum rim rim, uint64_t skip);

const char *rim_blank_name(uint8_t byte, enum rim rim);

// The positions that are left out at each rim, and what they hold.
struct trim {
    uint64_t front, back;
    const char *name;
};

// Widens the trim by one layer, with the blanks outside that: a pair of quotes or brackets, or a
// word processor's quotes and spaces. False if there is none.
bool strays_peel(const struct runs *runs, struct trim *trim);

// The name of a word processor's quote or space that starts these bytes, or null.
const char *strays_name(const uint8_t *bytes, size_t size);

// If what the trim leaves has characters of several bytes, all whole, says what they are; else
// null. A BWT of bytes tears such characters apart.
const char *strays_of_utf8(const struct runs *runs, struct trim trim);

#endif
