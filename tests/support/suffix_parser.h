// The reference parser for long byte strings. It shares no code with the product.
#ifndef TESTS_SUFFIX_PARSER_H
#define TESTS_SUFFIX_PARSER_H

#include <stdint.h>

// Parses with libdivsufsort and the KKP3 algorithm, in `work`, which has room for 3 * size + 2
// numbers. Returns the number of phrases; their lengths, 0 for a literal, start at work[0].
int32_t suffix_parse(const uint8_t *text, int32_t size, int32_t *work);

#endif
