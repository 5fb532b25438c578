// Escapes control bytes and broken UTF-8. libbsd's vis would escape all of UTF-8.
#include "base/io/lines.h"

#include <fnmatch.h>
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

// A backslash is escaped only where it would be read back as an escape. A table's reader would
// drop a cell's outer blanks, and take a first `#` for a remark and a first `>` for a FASTA title.
static bool is_active(const char *text, const char *at, r2z_escaping escaping)
{
    if (escaping == R2Z_FOR_SHELL)
        return *at == '\'' || *at == '\\';
    return escaping == R2Z_FOR_CELL &&
           (*at == '"' || strncmp(at, "\\x", 2) == 0 ||
            (at == text && strchr(at[1] != '\0' ? "=+-@#> " : "#> ", *at)) ||
            (*at == ' ' && at[1] == '\0'));
}

static bool is_plain(const char *text, r2z_escaping escaping)
{
    for (const char *at = text; *at != '\0'; at += printable_length(at))
        if (printable_length(at) == 0 || is_active(text, at, escaping))
            return false;
    return true;
}

// A word of a shell stands bare, or in '...', or with escapes in $'...'.
void r2z_escape(char *line, size_t size, const char *text, r2z_escaping escaping)
{
    if (size == 0)
        return;
    bool is_word = escaping == R2Z_FOR_SHELL;
    bool is_quoted = is_word && fnmatch("*[!A-Za-z0-9._/+-]*", text, 0) == 0;
    size_t used =
        (size_t)snprintf(line, size, "%s%s%s", is_quoted && !is_plain(text, escaping) ? "$" : "",
                         is_quoted ? "'" : "", is_word && *text == '-' ? "./" : "");
    for (const char *at = text; *at != '\0' && used + 5 < size;) {
        size_t length = printable_length(at);
        if (length == 0 || is_active(text, at, escaping)) {
            used += (size_t)snprintf(line + used, size - used, "\\x%02x", (unsigned char)*at++);
        } else {
            memcpy(line + used, at, length);
            used += length;
            at += length;
        }
    }
    if (used < size)
        snprintf(line + used, size - used, "%s", is_quoted ? "'" : "");
}

bool escape_undo(char *text, size_t size, const char *line)
{
    if (strlen(line) >= size || strstr(line, "\\x") == NULL)
        return false;
    while (*line != '\0') {
        bool is_escape = strncmp(line, "\\x", 2) == 0 &&
                         strspn(line + 2, "0123456789abcdef") >= 2 &&
                         strncmp(line + 2, "00", 2) != 0;
        *text++ = (char)(is_escape ? strtol((char[]){line[2], line[3], '\0'}, NULL, 16) : *line);
        line += is_escape ? 4 : 1;
    }
    *text = '\0';
    return true;
}
