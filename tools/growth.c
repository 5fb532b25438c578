// Counts each string's phrases, and prints them or their sums by group.
#include "tools/growth.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "tools/command.h"
#include "tools/progress.h"

struct growth {
    const r2z_index *index;
    const r2z_convert_options *options;
    enum grouping grouping;
    FILE *file;

    struct groups groups; // empty if by number

    uint64_t phrases, string, string_start, phrases_before;
};

const char *growth_grouping_name(size_t i)
{
    static const char *const names[] = {"name", "file", "sample", NULL};
    return names[i];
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
    } else if (growth->string < growth->groups.strings) { // a false index may have more
        growth->groups.of_string[growth->string]->length += end - growth->string_start;
        growth->groups.of_string[growth->string]->phrases += phrases;
    }
    growth->string++;
    growth->string_start = end + 1;
    growth->phrases_before = growth->phrases;
    return !ferror(growth->file);
}

static void print_groups(const struct growth *growth)
{
    uint64_t total = 0;
    for (const struct group *group = growth->groups.first; group != NULL; group = group->next) {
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
    struct growth growth = {.index = index, .options = options, .grouping = grouping};
    r2z_error error;
    if (grouping != BY_NUMBER)
        groups_make(&growth.groups, index, path, grouping);
    command_check(r2z_report_file(index, output, print, &growth, command_monitor(), &error),
                  &error);
    if (grouping != BY_NUMBER)
        groups_warn(&growth.groups, index, path);
    groups_free(&growth.groups);
    return growth.phrases;
}
