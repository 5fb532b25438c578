// Spells a command that works on the very file that it is printed for.
#ifndef FORMAT_ADVICE_H
#define FORMAT_ADVICE_H

#include "base/io/compression.h"

// FILE stands for the file's path.
struct advice {
    const char *words;                                 // these come first
    const char *command;                               // may be null
    const char *piped;                                 // the same for standard input; may be null
    enum { READS_PLAIN, READS_GZIP, READS_ANY } reads; // what compressions the command takes
};

enum { ADVICE_BYTES = 800 };

// The text with the path in place of FILE, as one word of a shell, if it can be printed so.
const char *advice_fill_in(char line[ADVICE_BYTES], const char *text, const char *path);

// For a file that is compressed so, or with null is not.
const char *advice_spell(char line[ADVICE_BYTES], struct advice advice, const char *path,
                         const struct compression *compression);

#endif
