// Whole numbers as R, NumPy and spreadsheets write them, such as 3.0 or 1.5e+03, read exactly.
#ifndef BASE_IO_DECIMAL_H
#define BASE_IO_DECIMAL_H

#include <stdint.h>

enum decimal {
    DECIMAL_NONE, // the text is no number
    DECIMAL_WHOLE,
    DECIMAL_INEXACT, // a fraction, or perhaps rounded, or perhaps with a thousands separator
    DECIMAL_TOO_LARGE
};

// Reads the whole text, which has no sign.
enum decimal decimal_read(const char *text, uint64_t *number);

#endif
