// The lines of a growth table: which strings belong together, and what is doubtful about that.
#ifndef INSPECT_GROUPING_H
#define INSPECT_GROUPING_H

#include "index/index.h"

struct grouping {
    uint64_t count; // numbered by their first strings
    // Both are null where each string is a group that goes by its number.
    uint64_t *of_string;
    char *labels; // for each group its number in 8 bytes, then its label and a zero byte
};

// Warns of groups that would mislead. Free them even after a failure.
bool grouping_make(struct grouping *groups, const r2z_index *index, r2z_grouping by,
                   const r2z_monitor *monitor, struct error *error);
void grouping_free(struct grouping *groups);

static inline uint64_t grouping_of_string(const struct grouping *groups, uint64_t string)
{
    return groups->of_string != NULL ? groups->of_string[string] : string;
}

// The label after this one, or for null the first.
static inline const char *grouping_next_label(const struct grouping *groups, const char *label)
{
    return (label != NULL ? label + strlen(label) + 1 : groups->labels) + sizeof(uint64_t);
}

#endif
