// Counts each string's phrases, and sums them by group.
#include "tools/growth.h"

#include <inttypes.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "tools/command.h"
#include "tools/progress.h"

struct group {
    struct group *next; // by their first strings
    uint64_t length, phrases;
    char label[];
};

struct growth {
    const r2z_index *index;
    const r2z_convert_options *options;
    enum grouping grouping;
    FILE *file;

    struct group *first, **last;
    void *by_label;          // a search tree of the samples
    struct group **group_of; // each string
    uint64_t grouped;
    uint64_t input;                    // of the last string
    uint64_t unsampled;                // the strings whose names have no `#`
    const struct group *lone, *broken; // the first such sample, and one that another interrupts

    uint64_t phrases, string, string_start, phrases_before;
};

const char *growth_grouping_name(size_t i)
{
    static const char *const names[] = {"name", "file", "sample", NULL};
    return names[i];
}

static int compare_labels(const void *a, const void *b)
{
    return strcmp(((const struct group *)a)->label, ((const struct group *)b)->label);
}

// The group that a string belongs to: an earlier one, or `own`. Strings or inputs that share a name
// keep a line each.
static struct group *find_group(struct growth *growth, const r2z_string *string, struct group *own)
{
    struct group *before = growth->grouped > 0 ? growth->group_of[growth->grouped - 1] : NULL;
    if (growth->grouping != BY_SAMPLE)
        return growth->grouping == BY_FILE && before != NULL && string->input == growth->input
                   ? before
                   : own;
    struct group *sample =
        *(struct group **)command_allocated(tsearch(own, &growth->by_label, compare_labels));
    if (strchr(string->name, '#') == NULL && growth->unsampled++ == 0)
        growth->lone = sample;
    if (sample != own && sample != before && growth->broken == NULL)
        growth->broken = sample;
    return sample;
}

// A PanSN name is sample#haplotype#contig.
static bool add_to_group(void *context, const r2z_string *string)
{
    struct growth *growth = context;
    const char *label = growth->grouping == BY_FILE ? string->file : string->name;
    size_t size = strcspn(label, growth->grouping == BY_SAMPLE ? "#" : "");
    struct group *group = command_allocated(calloc(1, sizeof *group + size + 1));
    memcpy(group->label, label, size);
    struct group *known = find_group(growth, string, group);
    if (known == group) {
        *growth->last = group;
        growth->last = &group->next;
    } else {
        free(group);
    }
    growth->group_of[growth->grouped++] = known;
    growth->input = string->input;
    return true;
}

static void warn_of_groups(const struct growth *growth, const char *path)
{
    if (growth->grouping == BY_NAME)
        command_doubt(growth->index, R2Z_DOUBT_REPEATED_NAMES);
    if (growth->lone != NULL)
        command_warn(
            "%.300s: %" PRIu64 " of its %" PRIu64 " names, such as '%.100s', have no `#`, "
            "so each is a sample of its own; if each file is a sample, give --growth-by file",
            path, growth->unsampled, growth->grouped, growth->lone->label);
    if (growth->broken != NULL)
        command_warn(
            "%.300s: other samples lie between the strings of sample '%.100s', so the "
            "totals are no points of a growth curve; build with each sample's strings together",
            path, growth->broken->label);
}

static void print_counts(FILE *file, uint64_t length, uint64_t phrases, uint64_t total)
{
    fprintf(file, "\t%" PRIu64 "\t%" PRIu64 "\t%" PRIu64 "\n", length, phrases, total);
}

static bool take(void *context, const r2z_phrase *phrase)
{
    struct growth *growth = context;
    bool has_symbol = growth->options->triples || phrase->length == 0;
    growth->phrases++;
    if (!has_symbol || phrase->symbol != r2z_index_info(growth->index)->marker)
        return true;
    uint64_t end = phrase->position + phrase->length;
    uint64_t phrases = growth->phrases - growth->phrases_before;
    if (growth->grouping == BY_NUMBER) {
        fprintf(growth->file, "%" PRIu64, growth->string);
        print_counts(growth->file, end - growth->string_start, phrases, growth->phrases);
    } else if (growth->string < growth->grouped) { // a false index may have more
        growth->group_of[growth->string]->length += end - growth->string_start;
        growth->group_of[growth->string]->phrases += phrases;
    }
    growth->string++;
    growth->string_start = end + 1;
    growth->phrases_before = growth->phrases;
    return !ferror(growth->file);
}

static void print_groups(const struct growth *growth)
{
    uint64_t total = 0;
    for (const struct group *group = growth->first; group != NULL; group = group->next) {
        size_t size = 4 * strlen(group->label) + 6;
        char *printable = command_allocated(malloc(size));
        r2z_escape_cell(printable, size, group->label);
        fputs(printable, growth->file);
        print_counts(growth->file, group->length, group->phrases, total += group->phrases);
        free(printable);
    }
}

static r2z_status print(void *context, FILE *file, r2z_error *error)
{
    struct growth *growth = context;
    growth->file = file;
    fprintf(file, "%s\tlength\tphrases\ttotal\n",
            growth->grouping == BY_NUMBER ? "string" : growth_grouping_name(growth->grouping));
    r2z_status status =
        r2z_convert(growth->index, growth->options, take, growth, command_monitor(), error);
    progress_clear();
    if (status == R2Z_OK)
        print_groups(growth);
    return status;
}

uint64_t growth_report(const r2z_index *index, const char *path, const r2z_convert_options *options,
                       enum grouping grouping, const char *output)
{
    struct growth growth = {
        .index = index, .options = options, .grouping = grouping, .last = &growth.first};
    r2z_error error;
    if (grouping != BY_NUMBER) {
        growth.group_of =
            command_allocated(calloc((size_t)r2z_index_info(index)->strings, sizeof(void *)));
        command_check(r2z_index_strings(index, add_to_group, &growth, &error), &error);
        if (grouping == BY_FILE && growth.first->label[0] == '\0')
            command_refuse(
                path, "--growth-by file needs an index that was built from FASTA or FASTQ files");
    }
    command_check(r2z_report_file(index, output, print, &growth, command_monitor(), &error),
                  &error);
    warn_of_groups(&growth, path);
    for (struct group *group; (group = growth.first) != NULL; free(group)) {
        growth.first = group->next;
        tdelete(group, &growth.by_label, compare_labels);
    }
    free(growth.group_of);
    return growth.phrases;
}
