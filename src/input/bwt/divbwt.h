// The BWT as libdivsufsort gives it: bytes without the terminator, and that one's position.
#ifndef INPUT_BWT_DIVBWT_H
#define INPUT_BWT_DIVBWT_H

#include "input/runs.h"

// Makes key 0 the terminator, and each byte's key one more than its value.
bool divbwt_name_keys(struct runs *runs, struct error *error);

// Appends bytes that start at position `runs->n`, with the terminator at its position among or
// after them.
bool divbwt_add(struct runs *runs, const uint8_t *bytes, size_t size, uint64_t primary,
                struct error *error);

#endif
