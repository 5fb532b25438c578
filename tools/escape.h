// Keeps file names and arguments plain text wherever they are shown.
#ifndef TOOLS_ESCAPE_H
#define TOOLS_ESCAPE_H

#include <stddef.h>

// One printable line, cut to fit.
void escape_line(char *line, size_t size, const char *text);

#endif
