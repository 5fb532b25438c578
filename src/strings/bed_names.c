// The names that BED, bedGraph and BEDPE cannot hold.
#include <strings.h>

#include "strings/grouping.h"

// A reader drops a line that starts so: see isHeaderLine in bedtools.
static bool is_header(const char *name)
{
    static const char *const starts[] = {"#", "!", ">", "track", "browser", "visibility"};
    for (size_t i = 0; i < sizeof starts / sizeof *starts; i++)
        if (strncasecmp(name, starts[i], strlen(starts[i])) == 0)
            return true;
    return strcasecmp(name, "chrom") == 0;
}

// The first pass adds the names. The second looks up the numbers by which nameless strings go.
static bool check_pass(const r2z_index *index, const struct grouping *groups, uint64_t group,
                       struct name_set *names, bool of_named, struct error *error)
{
    struct string_reader reader = strings_open(index, error);
    for (struct string string; strings_next(&reader, &string);) {
        if ((*string.name != '\0') != of_named ||
            (groups != NULL && grouping_of_string(groups, string.number) != group))
            continue;
        char room[NUMBER_BYTES];
        const char *label = string_label(&string, room);
        if (of_named ? name_set_add(names, label) != label : name_set_find(names, label) != NULL)
            return FAIL_WITH(error, R2Z_CAUSE_SHARED_NAME, R2Z_LIMIT, index->file.name,
                             "the name '%.200s' would stand for more than one string", label);
        if (is_header(label))
            return FAIL(
                error, R2Z_LIMIT, index->file.name,
                "BED takes the lines of '%.200s' for headers, and they would be lost; rename "
                "a sequence that is called chrom, or starts with #, !, >, track, browser or "
                "visibility",
                label);
    }
    return !reader.failed;
}

bool names_check_for_bed(const r2z_index *index, const struct grouping *groups, uint64_t group,
                         struct error *error)
{
    if (!strings_are_named(index))
        return true;
    struct name_set names;
    bool ok = name_set_open(&names, (const char *)index_array(index, SECTION_NAMES)->bytes,
                            index->info.strings, error) &&
              check_pass(index, groups, group, &names, true, error) &&
              check_pass(index, groups, group, &names, false, error);
    memory_free(names.slots);
    return ok;
}
