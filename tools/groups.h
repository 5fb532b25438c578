// The lines of a growth table: which strings belong together, and what is doubtful about that.
#ifndef TOOLS_GROUPS_H
#define TOOLS_GROUPS_H

#include <r2z.h>

enum grouping { BY_NAME, BY_FILE, BY_SAMPLE, BY_NUMBER };

struct group {
    struct group *next; // by their first strings
    uint64_t length, phrases;
    char label[];
};

struct groups {
    enum grouping grouping;
    struct group *first, **last;
    void *by_label; // a search tree of the samples
    struct group **of_string;
    uint64_t strings;
    uint64_t input;                    // of the last string
    uint64_t unsampled;                // the strings whose names have no `#`
    const struct group *lone, *broken; // the first such sample, and one that another interrupts
};

// Groups the strings of the index at `path` by anything but their numbers, or exits.
void groups_make(struct groups *groups, const r2z_index *index, const char *path,
                 enum grouping grouping);

void groups_warn(const struct groups *groups, const r2z_index *index, const char *path);

// Also for groups that are only zeroed.
void groups_free(struct groups *groups);

#endif
