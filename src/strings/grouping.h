// Which strings belong together as one genome, what each group is called, and what is doubtful.
#ifndef STRINGS_GROUPING_H
#define STRINGS_GROUPING_H

#include "base/name_set.h"
#include "index/strings.h"

struct grouping {
    r2z_grouping by;
    uint64_t count; // numbered by their first strings
    // Both are null where each string is a group that goes by its number.
    uint64_t *of_string;
    char *labels; // for each group its number in 8 bytes, then its label and a zero byte

    uint64_t short_names;      // the strings whose names have too few `#`
    const char *lone, *broken; // the first such label, and one that another group interrupts

    // Once a label has been looked up: all the labels, and for each group whether a later one has
    // its.
    struct name_set set;
    bool *is_repeated;
};

// Free the groups even after a failure. `option` is how the user asked for them.
bool grouping_make(struct grouping *groups, const r2z_index *index, r2z_grouping by,
                   const char *option, const r2z_monitor *monitor, struct error *error);
void grouping_free(struct grouping *groups);

// Warns of groups that may not be the genomes that the user means.
bool grouping_warn(const struct grouping *groups, const r2z_index *index, const char *option,
                   const r2z_monitor *monitor, struct error *error);

// Warns of groups whose strings are not together.
void grouping_warn_of_order(const struct grouping *groups, const r2z_index *index,
                            const r2z_monitor *monitor);

// What one group is, such as "sample".
const char *grouping_noun(r2z_grouping by);

enum lookup { LOOKUP_FAILED, LOOKUP_UNKNOWN, LOOKUP_AMBIGUOUS, LOOKUP_FOUND };

// Finds the group with a label, which may be escaped as in a table.
enum lookup grouping_find(struct grouping *groups, const char *label, uint64_t *group,
                          struct error *error);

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
