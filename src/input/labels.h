// What is known of the strings besides their symbols: their names, and the files they came from.
#ifndef INPUT_LABELS_H
#define INPUT_LABELS_H

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

// Texts that each end with a zero byte, as the index stores them.
struct texts {
    uint8_t *bytes;
    uint64_t size, capacity;
};

bool texts_append(struct texts *texts, const void *bytes, size_t size, struct error *error);

// It starts zeroed.
struct labels {
    struct texts names, files;
    uint64_t count; // of the names, empty ones too

    // For names from a list: its path, and what it says of each string.
    const char *list;
    struct listed {
        uint64_t line;
        bool has_length;
        uint64_t length;
    } * listed;
    uint64_t capacity;
    bool may_have_heading; // as its first name, which only the number of strings can tell
};

// Ends the name whose bytes have been appended.
bool labels_end_name(struct labels *labels, struct error *error);

bool labels_add_file(struct labels *labels, const char *path, uint64_t strings,
                     struct error *error);

// Adds `_` and its string's number to each name that an earlier string has, and gives that to a
// nameless string whose number is a name.
bool labels_make_distinct(struct labels *labels, struct error *error);

// Takes the names, and any lengths, of a list, a table or a .fai file.
bool labels_read_list(struct labels *labels, const char *path, struct error *error);

// For a listed name that proves to be a heading.
void labels_drop_first(struct labels *labels);

void labels_free(struct labels *labels);

#endif
