// Keeps names and arguments plain text wherever they are shown.
#ifndef BASE_ESCAPE_H
#define BASE_ESCAPE_H

#include <stddef.h>

// Copies text into a line of `size` > 0 bytes, cut to fit. Printable UTF-8 stays as it is, and any
// other byte becomes \xNN.
void escape_text(char *line, size_t size, const char *text);

// The same, and also quotes, and a first sign that would start a formula in a spreadsheet.
void escape_cell(char *line, size_t size, const char *text);

#endif
