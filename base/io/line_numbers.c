// Reads a line's whole numbers, and says why a line has none.
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/bits.h"
#include "base/io/decimal.h"
#include "base/io/lines.h"

enum { MOST_COLUMNS = 5, ROUNDED_DIGITS = 6 };

#define DIGITS "0123456789"

enum fault { FAULT_NONE, FAULT_SPELLING, FAULT_EXCESS, FAULT_OVERFLOW, FAULT_INEXACT };

// Reads `1.5e+07` as R and NumPy write it. awk and spreadsheets round to six digits, so that many,
// with zeros to be supplied after them, are not taken for exact.
static enum fault read_exponential(const char *digits, const char *letter, const char **end,
                                   uint64_t *number)
{
    size_t before_point = strspn(digits, DIGITS);
    long places = (long)before_point,
         written = (long)(letter - digits) - (digits[before_point] == '.');
    if ((*end = decimal_read_exponent(letter, &places)) == letter)
        return FAULT_SPELLING;
    if (written == ROUNDED_DIGITS && places > written)
        return FAULT_INEXACT;
    enum decimal value = decimal_value(digits, letter, places, number);
    return value == DECIMAL_WHOLE      ? FAULT_NONE
           : value == DECIMAL_FRACTION ? FAULT_INEXACT
                                       : FAULT_OVERFLOW;
}

static enum fault read_number(const char *text, const char **end, uint64_t *number)
{
    if (!is_digit(*text))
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

// After a fault, `*cell` is where that is.
static enum fault read_numbers(const char **cell, uint64_t *numbers, size_t most, size_t *count)
{
    for (*count = 0; *(*cell += strspn(*cell, LINES_SEPARATORS)) != '\0'; ++*count) {
        const char *end = *cell;
        enum fault fault =
            *count == most ? FAULT_EXCESS : read_number(*cell, &end, &numbers[*count]);
        if (fault != FAULT_NONE || strchr(LINES_SEPARATORS, *end) == NULL)
            return fault != FAULT_NONE ? fault : FAULT_SPELLING;
        *cell = end;
    }
    return FAULT_NONE;
}

size_t lines_numbers(const char *text, uint64_t *numbers, size_t most)
{
    size_t count;
    return read_numbers(&text, numbers, most, &count) == FAULT_NONE ? count : 0;
}

// Whether just three digits follow a mark that follows a digit.
static bool may_have_thousands(const char *text)
{
    for (; *text != '\0' && text[1] != '\0'; text++)
        if (strspn(text, DIGITS) == 1 && strchr(",.' ", text[1]) != NULL &&
            strspn(text + 2, DIGITS) == 3)
            return true;
    return false;
}

bool lines_refuse_numbers(const struct lines *lines, size_t columns, const char *expected)
{
    uint64_t numbers[MOST_COLUMNS];
    size_t count;
    const char *cell = lines->text;
    enum fault fault = read_numbers(&cell, numbers, MOST_COLUMNS, &count);
    if (fault == FAULT_OVERFLOW)
        return lines_refuse(lines, "a number overflows 64 bits");
    if (fault == FAULT_INEXACT)
        return lines_refuse(lines, "a number with an exponent is a fraction, or may have been "
                                   "rounded; write it in full");
    char found[64];
    if (fault == FAULT_SPELLING)
        snprintf(found, sizeof found, "'%.*s'", (int)min_u64(strcspn(cell, LINES_SEPARATORS), 40),
                 cell);
    else
        snprintf(found, sizeof found, "%s%zu number%s", fault == FAULT_EXCESS ? "more than " : "",
                 count, count == 1 ? "" : "s");
    const char *first = lines->text + strspn(lines->text, LINES_SEPARATORS);
    bool row_names =
        lines_numbers(first + strcspn(first, LINES_SEPARATORS), numbers, MOST_COLUMNS) == columns;
    return FAIL(lines->stream->error, R2Z_DATA, lines->stream->name,
                "line %" PRIu64 ": %s, but found %s%s%s", lines->number, expected, found,
                may_have_thousands(lines->text) ? "; remove any thousands separators" : "",
                row_names ? "; if the first column holds row names, leave it out (row.names = "
                            "FALSE in R, index=False in pandas)"
                          : "");
}
