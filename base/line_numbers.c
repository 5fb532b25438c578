// Reads a line's whole numbers, and says why a line has none.
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/bits.h"
#include "base/lines.h"

enum { MOST_COLUMNS = 5, ROUNDED_DIGITS = 6 };

#define DIGITS "0123456789"

enum fault { FAULT_NONE, FAULT_SPELLING, FAULT_OVERFLOW, FAULT_INEXACT };

// Reads `1.5e+07` as R and NumPy write it. awk and spreadsheets round to six digits, so that many,
// with zeros to be supplied after them, are not taken for exact.
static enum fault read_exponential(const char *digits, const char *letter, const char **end,
                                   uint64_t *number)
{
    const char *power = letter + 1 + (letter[1] == '+' || letter[1] == '-');
    if (*power < '0' || *power > '9')
        return FAULT_SPELLING;
    *end = power + strspn(power, DIGITS);
    size_t before_point = strspn(digits, DIGITS);
    long exponent = (long)min_u64(strtoull(power, NULL, 10), 2 * (uint64_t)LINE_BYTES);
    long places = (long)before_point + (letter[1] == '-' ? -exponent : exponent);
    long written = (long)(letter - digits) - (digits[before_point] == '.');
    if (written == ROUNDED_DIGITS && places > written)
        return FAULT_INEXACT;
    *number = 0;
    for (long i = 0; i < places || i < written; i++) {
        uint64_t digit = i < written ? (uint64_t)(digits[i + (i >= (long)before_point)] - '0') : 0;
        if (i >= places && digit > 0)
            return FAULT_INEXACT;
        if (i >= places)
            continue;
        if (*number > (UINT64_MAX - digit) / 10)
            return FAULT_OVERFLOW;
        *number = *number * 10 + digit;
    }
    return FAULT_NONE;
}

static enum fault read_number(const char *text, const char **end, uint64_t *number)
{
    if (*text < '0' || *text > '9')
        return FAULT_SPELLING;
    char *after;
    errno = 0;
    *number = strtoull(text, &after, 10);
    *end = after;
    const char *letter = *after == '.' ? after + 1 + strspn(after + 1, DIGITS) : after;
    if (*letter == 'e' || *letter == 'E')
        return read_exponential(text, letter, end, number);
    // A column of floats spells 3 as 3.0 or 3.00. Three zeros might be a thousand.
    if (*after == '.' && strspn(after + 1, "0") - 1 < 2)
        *end += 1 + strspn(after + 1, "0");
    return errno != 0 ? FAULT_OVERFLOW : FAULT_NONE;
}

static enum fault read_numbers(const char *text, uint64_t *numbers, size_t most, size_t *count)
{
    for (*count = 0; *(text += strspn(text, LINES_SEPARATORS)) != '\0'; ++*count) {
        enum fault fault =
            *count == most ? FAULT_SPELLING : read_number(text, &text, &numbers[*count]);
        if (fault != FAULT_NONE || strchr(LINES_SEPARATORS, *text) == NULL)
            return fault != FAULT_NONE ? fault : FAULT_SPELLING;
    }
    return FAULT_NONE;
}

size_t lines_numbers(const char *text, uint64_t *numbers, size_t most)
{
    size_t count;
    return read_numbers(text, numbers, most, &count) == FAULT_NONE ? count : 0;
}

bool lines_refuse_numbers(const struct lines *lines, size_t columns, const char *otherwise)
{
    uint64_t numbers[MOST_COLUMNS];
    size_t count;
    enum fault fault = read_numbers(lines->text, numbers, MOST_COLUMNS, &count);
    if (fault == FAULT_OVERFLOW)
        return lines_refuse(lines, "a number overflows 64 bits");
    if (fault == FAULT_INEXACT)
        return lines_refuse(lines, "a number with an exponent is a fraction, or may have been "
                                   "rounded; write it in full");
    const char *first = lines->text + strspn(lines->text, LINES_SEPARATORS);
    if (lines_numbers(first + strcspn(first, LINES_SEPARATORS), numbers, MOST_COLUMNS) != columns)
        return lines_refuse(lines, otherwise);
    return FAIL(lines->stream->error, ERROR_DATA, lines->stream->name,
                "line %" PRIu64 ": %s, but it has one column more; if the first holds row names, "
                "leave it out (row.names = FALSE in R, index=False in pandas)",
                lines->number, otherwise);
}
