// Quotes a path, and unpacks the file first where the command cannot.
#include "format/kinds/advice.h"

#include <bsd/string.h>
#include <fnmatch.h>
#include <stdio.h>

#include "base/escape.h"
#include "base/stream.h"

enum { LONGEST_SHOWN_PATH = 200 };

// A message would escape a control byte, and a shell would not read that back.
static bool can_be_shown(const char *path)
{
    char shown[4 * LONGEST_SHOWN_PATH + 8];
    if (strcmp(path, stream_name("-")) == 0 || strlen(path) > LONGEST_SHOWN_PATH)
        return false;
    escape_text(shown, sizeof shown, path);
    return strcmp(shown, path) == 0;
}

const char *advice_fill_in(char line[ADVICE_BYTES], const char *text, const char *path)
{
    const char *place = strstr(text, "FILE");
    if (place == NULL || !can_be_shown(path)) {
        strlcpy(line, text, ADVICE_BYTES);
        return line;
    }
    const char *quote = fnmatch("*[!A-Za-z0-9._/+-]*", path, 0) == 0 ? "'" : "";
    snprintf(line, ADVICE_BYTES, "%.*s%s%s", (int)(place - text), text, quote,
             *path == '-' ? "./" : "");
    for (; *path != '\0'; path++)
        strlcat(line, *path == '\'' ? "'\\''" : (char[]){*path, '\0'}, ADVICE_BYTES);
    strlcat(line, quote, ADVICE_BYTES);
    strlcat(line, place + strlen("FILE"), ADVICE_BYTES);
    return line;
}

const char *advice_spell(char line[ADVICE_BYTES], struct advice advice, const char *path,
                         const struct compression *compression)
{
    char text[2 * ADVICE_BYTES], second[ADVICE_BYTES];
    if (advice.command == NULL)
        return advice_fill_in(line, advice.words, path);
    if (compression == NULL || advice.reads == READS_ANY ||
        (advice.reads == READS_GZIP && compression == &compression_gzip))
        snprintf(text, sizeof text, "%s%s", advice.words, advice.command);
    else if (advice.piped != NULL)
        snprintf(text, sizeof text, "%s%s -dc <FILE | %s", advice.words, compression->name,
                 advice.piped);
    else
        snprintf(text, sizeof text, "%s(set -C; %s -dc <FILE >unpacked) && %s", advice.words,
                 compression->name, advice_fill_in(second, advice.command, "unpacked"));
    return advice_fill_in(line, text, path);
}
