// Moves the point, and checks what is left after it.
#include "base/io/decimal.h"

#include <stdbool.h>
#include <stdlib.h>

#include "base/bits.h"

// It moves the point past the digits of any line.
enum { LARGEST_EXPONENT = 1 << 16 };

const char *decimal_read_exponent(const char *text, long *places)
{
    if (*text != 'e' && *text != 'E')
        return text;
    char *end = (char *)text + 1 + (text[1] == '+' || text[1] == '-');
    if (!is_digit(*end))
        return text;
    long exponent = (long)min_u64(strtoull(end, &end, 10), LARGEST_EXPONENT);
    *places += text[1] == '-' ? -exponent : exponent;
    return end;
}

enum decimal decimal_value(const char *start, const char *end, long places, uint64_t *number)
{
    *number = 0;
    for (const char *at = start; at < end || places > 0; at += at < end) {
        if (at < end && !is_digit(*at))
            continue;
        uint64_t digit = at < end ? (uint64_t)(*at - '0') : 0;
        if (places-- <= 0 && digit > 0)
            return DECIMAL_FRACTION;
        if (places >= 0 && (__builtin_mul_overflow(*number, 10, number) ||
                            __builtin_add_overflow(*number, digit, number)))
            return DECIMAL_TOO_LARGE;
    }
    return DECIMAL_WHOLE;
}
