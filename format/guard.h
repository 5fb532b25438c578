// Decides whether an output may replace the file that has its name.
#ifndef FORMAT_GUARD_H
#define FORMAT_GUARD_H

#include "format/kinds.h"

// What is about to be written.
struct newcomer {
    enum {
        NEW_INDEX,
        NEW_PARSE,
        NEW_REPORT,
        NEW_TEXT,
        NEW_INDEX_OR_PARSE // which replaces all that either does
    } what;
    const uint8_t *bytes; // the start of a text: KIND_BYTES, or all of it
    size_t size;
};

// Refuses to replace a file that is likely to be missed. Anything but a regular file passes.
bool guard_output(const char *output, struct newcomer newcomer, struct error *error);

// Records the refusal, whose cause says what the file is. It returns false.
bool guard_refuse(const char *output, const char *cause, struct error *error);

#endif
