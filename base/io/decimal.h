// Numbers that are written with a point or an exponent, such as 1.5e3, read without rounding.
#ifndef BASE_IO_DECIMAL_H
#define BASE_IO_DECIMAL_H

#include <stdbool.h>
#include <stdint.h>

static inline bool is_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

// Adds an exponent at `text`, such as e+07, to `places`. Returns its end, or `text` if none is
// there.
const char *decimal_read_exponent(const char *text, long *places);

enum decimal { DECIMAL_WHOLE, DECIMAL_FRACTION, DECIMAL_TOO_LARGE };

// The number whose first `places` digits stand before the point. Those are the digits in [start,
// end), between which other bytes may lie, and then zeros.
enum decimal decimal_value(const char *start, const char *end, long places, uint64_t *number);

#endif
