// Moves the point, and checks what is left after it. strtod would round, and heed the locale.
#include "base/io/table.h"

#include <stdlib.h>

#include "base/bits.h"

// That exponent moves the point past the digits of any line.
enum { LARGEST_EXPONENT = 1 << 13, ROUNDED_DIGITS = 6 };

static long digits_at(const char *text)
{
    long count = 0;
    while (text[count] >= '0' && text[count] <= '9')
        count++;
    return count;
}

enum decimal decimal_read(const char *text, uint64_t *number)
{
    long before = digits_at(text), after = text[before] == '.' ? digits_at(text + before + 1) : 0;
    long places = before; // the digits before the point, once the exponent has moved it
    const char *end = text + before + (after > 0) + after;
    char *rest = (char *)end;
    if (*end == 'e' || *end == 'E') {
        const char *digits = end + 1 + (end[1] == '+' || end[1] == '-');
        if (digits_at(digits) > 0)
            places += (end[1] == '-' ? -1 : 1) *
                      (long)min_u64(strtoull(digits, &rest, 10), LARGEST_EXPONENT);
    }
    if (before == 0 || *rest != '\0')
        return DECIMAL_NONE;
    // 1.000 may be a thousand, and awk and spreadsheets round to the likes of 1.23457e+08.
    if (rest == end ? after == 3
                    : end[1] == '+' && before + after == ROUNDED_DIGITS && places > ROUNDED_DIGITS)
        return DECIMAL_INEXACT;
    uint64_t value = 0;
    for (const char *at = text; at < end || places > 0; places--) {
        at += *at == '.';
        uint64_t digit = at < end ? (uint64_t)(*at++ - '0') : 0;
        if (places <= 0 && digit > 0)
            return DECIMAL_INEXACT;
        if (places > 0 && (__builtin_mul_overflow(value, 10, &value) ||
                           __builtin_add_overflow(value, digit, &value)))
            return DECIMAL_TOO_LARGE;
    }
    *number = value;
    return DECIMAL_WHOLE;
}
