// Reads back what r2z_escape has written.
#ifndef BASE_ESCAPE_H
#define BASE_ESCAPE_H

#include "r2z.h"

// The text of a line or a cell. False if `line` has no escape, or does not fit.
bool escape_undo(char *text, size_t size, const char *line);

#endif
