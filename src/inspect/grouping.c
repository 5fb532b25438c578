// Groups strings by name, by input, or by the first fields of PanSN's sample#haplotype#contig.
#include "inspect/grouping.h"

#include <inttypes.h>

#include "base/name_set.h"
#include "index/strings.h"
#include "inspect/doubts.h"
#include "monitor.h"

struct grouper {
    struct grouping *groups;
    r2z_grouping by;
    unsigned fields;      // of a PanSN name that make its label; 0 for the other groupings
    struct name_set seen; // those labels
    uint64_t size;        // of the labels so far
    uint64_t input;       // of the last string

    uint64_t short_names;      // the strings whose names have too few `#`
    const char *lone, *broken; // the first such label, and one that another group interrupts
};

// The length of a name's first fields, which is its whole length if no `#` follows them.
static size_t fields_length(const char *name, unsigned fields)
{
    size_t length = strcspn(name, fields > 0 ? "#" : "");
    for (; fields > 1 && name[length] != '\0'; fields--)
        length += 1 + strcspn(name + length + 1, "#");
    return length;
}

// Strings or inputs that share a name keep a line each. Before there is room for the labels, this
// only adds up the most that they may take.
static void add_string(struct grouper *self, const struct string *string)
{
    struct grouping *groups = self->groups;
    bool same_file = self->by == R2Z_BY_FILE && string->number > 0 && string->input == self->input;
    self->input = string->input;
    char room[NUMBER_BYTES];
    const char *name = self->by == R2Z_BY_FILE ? string->file : string_label(string, room);
    size_t length = fields_length(name, self->fields);
    if (groups->labels == NULL) {
        self->size += same_file ? 0 : sizeof(uint64_t) + length + 1;
        return;
    }
    uint64_t *group = &groups->of_string[string->number];
    if (same_file) {
        *group = group[-1];
        return;
    }
    char *own = groups->labels + self->size + sizeof(uint64_t);
    memcpy(own - sizeof(uint64_t), &groups->count, sizeof(uint64_t));
    memcpy(own, name, length);
    own[length] = '\0';
    const char *label = self->fields > 0 ? name_set_add(&self->seen, own) : own;
    memcpy(group, label - sizeof(uint64_t), sizeof(uint64_t));
    if (self->fields > 0 && name[length] == '\0' && self->short_names++ == 0)
        self->lone = label;
    if (label == own) {
        self->size += sizeof(uint64_t) + length + 1;
        groups->count++;
    } else if (*group != group[-1] && self->broken == NULL) {
        self->broken = label;
    }
}

static bool add_strings(struct grouper *self, const r2z_index *index, struct error *error)
{
    struct string_reader reader = strings_open(index, error);
    self->size = 0;
    for (struct string string; strings_next(&reader, &string);)
        add_string(self, &string);
    return !reader.failed;
}

static void warn_of_groups(const struct grouper *self, const r2z_index *index,
                           const r2z_monitor *monitor)
{
    const char *what = self->by == R2Z_BY_SAMPLE ? "sample" : "haplotype";
    if (self->lone != NULL)
        monitor_warn(monitor, index->file.name,
                     "%" PRIu64 " of its %" PRIu64 " names, such as '%.100s', have no %s`#`, so "
                     "each is a %s of its own; if each file is a %s, give --growth-by file",
                     self->short_names, index->info.strings, self->lone,
                     self->by == R2Z_BY_SAMPLE ? "" : "second ", what, what);
    if (self->broken != NULL)
        monitor_warn(monitor, index->file.name,
                     "other %ss lie between the strings of %s '%.100s', so the totals are no "
                     "points of a growth curve; build with each %s's strings together",
                     what, what, self->broken, what);
}

bool grouping_make(struct grouping *groups, const r2z_index *index, r2z_grouping by,
                   const r2z_monitor *monitor, struct error *error)
{
    uint64_t strings = index->info.strings;
    *groups = (struct grouping){.count = by == R2Z_BY_STRING ? strings : 0};
    if (by == R2Z_BY_STRING)
        return true;
    struct grouper self = {groups, by, .fields = by == R2Z_BY_HAPLOTYPE ? 2 : by == R2Z_BY_SAMPLE};
    if (!strings_check(index, monitor, error) || !add_strings(&self, index, error))
        return false;
    if (by == R2Z_BY_FILE && index_section(index, SECTION_FILES, 0) == NULL)
        return FAIL(error, ERROR_LIMIT, NULL,
                    "--growth-by file needs an index that was built from FASTA or FASTQ files");
    groups->of_string = memory_new(strings, sizeof *groups->of_string, error);
    groups->labels = memory_new(self.size, 1, error);
    bool ok =
        groups->of_string != NULL && groups->labels != NULL &&
        (self.fields == 0 || name_set_open(&self.seen, groups->labels, strings, error)) &&
        add_strings(&self, index, error) &&
        (by != R2Z_BY_NAME || doubts_of_index(index, R2Z_DOUBT_REPEATED_NAMES, monitor, error));
    if (ok)
        warn_of_groups(&self, index, monitor);
    name_set_free(&self.seen);
    return ok;
}

void grouping_free(struct grouping *groups)
{
    memory_free(groups->of_string);
    memory_free(groups->labels);
}
