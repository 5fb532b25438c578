// Quotes a path, and unpacks the file first where the command cannot.
#include "format/advice.h"

#include <bsd/string.h>
#include <stdio.h>

#include "base/io/stream.h"

enum { LONGEST_SHOWN_PATH = 200 };

const char *advice_fill_in(char line[ADVICE_BYTES], const char *text, const char *path)
{
    const char *place = strstr(text, "FILE");
    char word[LONGEST_SHOWN_PATH + 8];
    r2z_escape(word, sizeof word, path, R2Z_FOR_SHELL);
    if (place == NULL || strlen(word) > LONGEST_SHOWN_PATH || strcmp(path, stream_name("-")) == 0)
        strlcpy(line, text, ADVICE_BYTES);
    else
        snprintf(line, ADVICE_BYTES, "%.*s%s%s", (int)(place - text), text, word,
                 place + strlen("FILE"));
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
