// Which strings belong together as one genome, and what each group and string is called.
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

    bool is_interleaved; // some group's strings are not together
    const char *lone;    // the first label that is a whole name, for want of a `#`; or null

    // Each is made for the first lookup that needs it.
    struct name_set set, short_set; // of the labels, and of the files' short names
    struct texts short_names;       // laid out as the labels are
};

// Free the groups even after a failure. `by` is not the default.
bool grouping_make(struct grouping *groups, const r2z_index *index, r2z_grouping by,
                   const r2z_monitor *monitor, struct error *error);
void grouping_free(struct grouping *groups);

// The same for groups that stand for genomes. It settles the default as for sharing, and refuses
// names that do not say what their sample is.
bool grouping_of_genomes(struct grouping *groups, const r2z_index *index, r2z_grouping by,
                         const r2z_monitor *monitor, struct error *error);

// The strings by their groups: those of group g stand from firsts[g] to firsts[g + 1]. Free both
// even after a failure.
struct members {
    uint64_t *strings, *firsts;
};
bool grouping_members(struct members *members, const struct grouping *groups, uint64_t strings,
                      struct error *error);

// What one group is, such as "sample".
const char *grouping_noun(r2z_grouping by);

enum lookup { LOOKUP_FAILED, LOOKUP_UNKNOWN, LOOKUP_AMBIGUOUS, LOOKUP_FOUND };

// Finds the group with a label, which may be escaped as in a table.
enum lookup grouping_find_label(struct grouping *groups, const char *label, uint64_t *group,
                                struct error *error);

// The same, but a file may also go by its base name, with or without its suffixes.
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

// Refuses a name that would stand for two strings in BED, or that BED takes for a header. It looks
// at the strings of one group, or with null `groups` at all. Their sections have been checked.
bool names_check_for_bed(const r2z_index *index, const struct grouping *groups, uint64_t group,
                         struct error *error);

#endif
