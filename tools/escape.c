// Escapes with libbsd's vis.
#include "tools/escape.h"

// vis.h warns until one of its two strnvis signatures is chosen.
#define LIBBSD_NETBSD_VIS
#include <bsd/vis.h>

void escape_line(char *line, size_t size, const char *text)
{
    char *end = line + size;
    for (; *text != '\0' && end - line > 5; text++)
        line = vis(line, *text, VIS_OCTAL | VIS_TAB | VIS_NL | VIS_NOSLASH, text[1]);
    *line = '\0';
}
