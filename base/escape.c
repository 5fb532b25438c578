// Escapes control bytes and broken UTF-8. libbsd's vis would escape all of UTF-8.
#include "base/escape.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// The length of the character at text; 0 if it is a control character or is not well formed.
static size_t printable_length(const char *text)
{
    static const uint32_t least[] = {0, 0, 0xa0, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8)
        return bytes[0] >= 0x20 && bytes[0] < 0x7f;
    size_t length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    uint32_t code = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    if (code < least[length] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000))
        return 0;
    return length;
}

static void escape(char *line, size_t size, const char *text, bool in_cell)
{
    size_t used = 0;
    while (*text != '\0' && used + 5 < size) {
        size_t length = printable_length(text);
        bool active = *text == '"' || (used == 0 && text[1] != '\0' && strchr("=+-@", *text));
        if (length == 0 || (in_cell && active)) {
            used += (size_t)snprintf(line + used, size - used, "\\x%02x", (unsigned char)*text++);
        } else {
            memcpy(line + used, text, length);
            used += length;
            text += length;
        }
    }
    line[used] = '\0';
}

void escape_text(char *line, size_t size, const char *text)
{
    escape(line, size, text, false);
}

void escape_cell(char *line, size_t size, const char *text)
{
    escape(line, size, text, true);
}

bool escape_undo(char *text, size_t size, const char *line)
{
    if (strlen(line) >= size || strstr(line, "\\x") == NULL)
        return false;
    while (*line != '\0') {
        bool is_escape = strncmp(line, "\\x", 2) == 0 && strspn(line + 2, "0123456789abcdef") >= 2;
        *text++ = (char)(is_escape ? strtol((char[]){line[2], line[3], '\0'}, NULL, 16) : *line);
        line += is_escape ? 4 : 1;
    }
    *text = '\0';
    return true;
}
