// Keeps names and arguments plain text wherever they are shown.
#ifndef BASE_ESCAPE_H
#define BASE_ESCAPE_H

#include <stdbool.h>
#include <stddef.h>

// Copies text into a line of `size` > 0 bytes, cut to fit. Printable UTF-8 stays as it is, and any
// other byte becomes \xNN.
void escape_text(char *line, size_t size, const char *text);

// The same, and also quotes, and a first sign that would start a formula in a spreadsheet.
void escape_cell(char *line, size_t size, const char *text);

// The text that either of those was given. False if `line` has no escape, or does not fit.
bool escape_undo(char *text, size_t size, const char *line);

#endif
