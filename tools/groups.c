// Groups strings by name, input or sample.
#include "tools/groups.h"

#include <inttypes.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "tools/command.h"

static int compare_labels(const void *a, const void *b)
{
    return strcmp(((const struct group *)a)->label, ((const struct group *)b)->label);
}

// The group that a string belongs to: an earlier one, or `own`. Strings or inputs that share a name
// keep a line each.
static struct group *find_group(struct groups *groups, const r2z_string *string, struct group *own)
{
    struct group *before = groups->strings > 0 ? groups->of_string[groups->strings - 1] : NULL;
    if (groups->grouping != BY_SAMPLE)
        return groups->grouping == BY_FILE && before != NULL && string->input == groups->input
                   ? before
                   : own;
    struct group *sample =
        *(struct group **)command_allocated(tsearch(own, &groups->by_label, compare_labels));
    if (strchr(string->name, '#') == NULL && groups->unsampled++ == 0)
        groups->lone = sample;
    if (sample != own && sample != before && groups->broken == NULL)
        groups->broken = sample;
    return sample;
}

// A PanSN name is sample#haplotype#contig.
static bool add_to_group(void *context, const r2z_string *string)
{
    struct groups *groups = context;
    const char *label = groups->grouping == BY_FILE ? string->file : string->name;
    size_t size = strcspn(label, groups->grouping == BY_SAMPLE ? "#" : "");
    struct group *group = command_allocated(calloc(1, sizeof *group + size + 1));
    memcpy(group->label, label, size);
    struct group *known = find_group(groups, string, group);
    if (known == group) {
        *groups->last = group;
        groups->last = &group->next;
    } else {
        free(group);
    }
    groups->of_string[groups->strings++] = known;
    groups->input = string->input;
    return true;
}

void groups_make(struct groups *groups, const r2z_index *index, const char *path,
                 enum grouping grouping)
{
    *groups = (struct groups){.grouping = grouping, .last = &groups->first};
    groups->of_string =
        command_allocated(calloc((size_t)r2z_index_info(index)->strings, sizeof(void *)));
    r2z_error error;
    command_check(r2z_index_strings(index, add_to_group, groups, &error), &error);
    if (grouping == BY_FILE && groups->first->label[0] == '\0')
        command_refuse(path,
                       "--growth-by file needs an index that was built from FASTA or FASTQ files");
}

void groups_warn(const struct groups *groups, const r2z_index *index, const char *path)
{
    if (groups->grouping == BY_NAME)
        command_doubt(index, R2Z_DOUBT_REPEATED_NAMES);
    if (groups->lone != NULL)
        command_warn(
            "%.300s: %" PRIu64 " of its %" PRIu64 " names, such as '%.100s', have no `#`, "
            "so each is a sample of its own; if each file is a sample, give --growth-by file",
            path, groups->unsampled, groups->strings, groups->lone->label);
    if (groups->broken != NULL)
        command_warn(
            "%.300s: other samples lie between the strings of sample '%.100s', so the "
            "totals are no points of a growth curve; build with each sample's strings together",
            path, groups->broken->label);
}

void groups_free(struct groups *groups)
{
    for (struct group *group; (group = groups->first) != NULL; free(group)) {
        groups->first = group->next;
        tdelete(group, &groups->by_label, compare_labels);
    }
    free(groups->of_string);
}
