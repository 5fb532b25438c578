// Groups strings by name, by input, or by the first fields of PanSN's sample#haplotype#contig.
#include "strings/grouping.h"

#include <inttypes.h>

#include "base/escape.h"
#include "base/io/lines.h"
#include "base/progress.h"
#include "call.h"
#include "strings/doubts.h"

struct grouper {
    struct grouping *groups;
    unsigned fields;            // of a PanSN name that make its label; 0 for the other groupings
    struct name_set seen;       // those labels
    const char **of_input;      // by file, the label of each input that has been met
    uint64_t size;              // of the labels so far
    uint64_t input, last_input; // of the last string, and the greatest
};

static uint64_t number_of(const char *label)
{
    uint64_t number;
    memcpy(&number, label - sizeof number, sizeof number);
    return number;
}

// The length of a name's first fields, which is its whole length if no `#` follows them.
static size_t fields_length(const char *name, unsigned fields)
{
    size_t length = strcspn(name, fields > 0 ? "#" : "");
    for (; fields > 1 && name[length] != '\0'; fields--)
        length += 1 + strcspn(name + length + 1, "#");
    return length;
}

// Strings or inputs that share a name keep a group each. Before there is room for the labels, this
// only adds up the most that they may take.
static void add_string(struct grouper *self, const struct string *string)
{
    struct grouping *groups = self->groups;
    bool by_file = groups->by == R2Z_BY_FILE;
    char room[NUMBER_BYTES];
    const char *name = by_file ? string->file : string_label(string, room);
    size_t length = fields_length(name, self->fields);
    if (self->of_input == NULL) {
        self->size += by_file && string->input == self->input ? 0 : sizeof(uint64_t) + length + 1;
        self->input = string->input;
        self->last_input = max_u64(self->last_input, string->input);
        return;
    }
    const char *label = by_file ? self->of_input[string->input] : NULL;
    bool is_new = label == NULL;
    if (is_new) {
        char *own = groups->labels + self->size + sizeof(uint64_t);
        memcpy(own - sizeof(uint64_t), &groups->count, sizeof(uint64_t));
        memcpy(own, name, length);
        own[length] = '\0';
        label = self->of_input[string->input] =
            self->fields > 0 ? name_set_add(&self->seen, own) : own;
        is_new = label == own;
    }
    uint64_t *group = &groups->of_string[string->number];
    *group = number_of(label);
    if (self->fields > 0 && name[length] == '\0' && groups->short_names++ == 0)
        groups->lone = label;
    if (is_new) {
        self->size += sizeof(uint64_t) + length + 1;
        groups->count++;
    } else if (*group != group[-1] && groups->broken == NULL) {
        groups->broken = label;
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

bool grouping_make(struct grouping *groups, const r2z_index *index, r2z_grouping by,
                   const char *option, const r2z_monitor *monitor, struct error *error)
{
    uint64_t strings = index->info.strings;
    *groups = (struct grouping){by, .count = by == R2Z_BY_STRING ? strings : 0};
    if ((unsigned)by > R2Z_BY_HAPLOTYPE)
        return FAIL(error, R2Z_USAGE, NULL, "unknown grouping");
    if (by == R2Z_BY_STRING)
        return true;
    struct grouper self = {groups, .fields = by == R2Z_BY_HAPLOTYPE ? 2 : by == R2Z_BY_SAMPLE};
    if (!strings_check(index, monitor, error) || !add_strings(&self, index, error))
        return false;
    if (by == R2Z_BY_FILE && index_section(index, SECTION_FILES, 0) == NULL)
        return FAIL(error, R2Z_LIMIT, NULL,
                    "%s file needs an index that was built from FASTA or FASTQ files", option);
    groups->of_string = memory_new(strings, sizeof *groups->of_string, error);
    groups->labels = memory_new(self.size, 1, error);
    self.of_input = memory_new(self.last_input + 1, sizeof *self.of_input, error);
    bool ok = groups->of_string != NULL && groups->labels != NULL && self.of_input != NULL &&
              (self.fields == 0 || name_set_open(&self.seen, groups->labels, strings, error)) &&
              add_strings(&self, index, error);
    name_set_free(&self.seen);
    memory_free(self.of_input);
    return ok;
}

void grouping_free(struct grouping *groups)
{
    memory_free(groups->of_string);
    memory_free(groups->labels);
    memory_free(groups->is_repeated);
    name_set_free(&groups->set);
}

const char *grouping_noun(r2z_grouping by)
{
    static const char *const nouns[] = {"string", "string", "file", "sample", "haplotype"};
    return nouns[by];
}

bool grouping_warn(const struct grouping *groups, const r2z_index *index, const char *option,
                   const r2z_monitor *monitor, struct error *error)
{
    const char *noun = grouping_noun(groups->by);
    if (groups->lone != NULL)
        monitor_warn(monitor, index->file.name,
                     "%" PRIu64 " of its %" PRIu64 " names, such as '%.100s', have no %s`#`, so "
                     "each is a %s of its own; if each file is a %s, give %s file",
                     groups->short_names, index->info.strings, groups->lone,
                     groups->by == R2Z_BY_SAMPLE ? "" : "second ", noun, noun, option);
    return groups->by != R2Z_BY_NAME ||
           doubts_of_index(index, R2Z_DOUBT_REPEATED_NAMES, monitor, error);
}

void grouping_warn_of_order(const struct grouping *groups, const r2z_index *index,
                            const r2z_monitor *monitor)
{
    const char *noun = grouping_noun(groups->by);
    if (groups->broken != NULL)
        monitor_warn(monitor, index->file.name,
                     "other %ss lie between the strings of %s '%.100s', so the totals are no "
                     "points of a growth curve; %s each %s's strings together",
                     noun, noun, groups->broken,
                     index_is_selection(index) ? "select" : "build with", noun);
}

static bool list_labels(struct grouping *groups, struct error *error)
{
    groups->is_repeated = memory_new(groups->count, sizeof *groups->is_repeated, error);
    if (groups->is_repeated == NULL ||
        !name_set_open(&groups->set, groups->labels, groups->count, error))
        return false;
    const char *label = NULL;
    for (uint64_t i = 0; i < groups->count; i++) {
        label = grouping_next_label(groups, label);
        uint64_t first = number_of(name_set_add(&groups->set, label));
        groups->is_repeated[first] = first != i;
    }
    return true;
}

enum lookup grouping_find(struct grouping *groups, const char *label, uint64_t *group,
                          struct error *error)
{
    if (groups->by == R2Z_BY_STRING)
        return lines_numbers(label, group, 1) == 1 && *group < groups->count ? LOOKUP_FOUND
                                                                             : LOOKUP_UNKNOWN;
    if (groups->set.slots == NULL && !list_labels(groups, error))
        return LOOKUP_FAILED;
    char plain[LINE_BYTES + 1];
    const char *found = name_set_find(&groups->set, label);
    if (found == NULL && escape_undo(plain, sizeof plain, label))
        found = name_set_find(&groups->set, plain);
    if (found == NULL)
        return LOOKUP_UNKNOWN;
    *group = number_of(found);
    return groups->is_repeated[*group] ? LOOKUP_AMBIGUOUS : LOOKUP_FOUND;
}

r2z_status r2z_natural_grouping(const r2z_index *index, r2z_grouping *by, r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    struct string_reader reader = strings_open(index->whole, &failure);
    struct string string = {0};
    bool ok = strings_check(index, NULL, &failure), is_pansn = true;
    while (ok && strings_next(&reader, &string))
        is_pansn &= string.name[fields_length(string.name, 2)] == '#';
    *by = is_pansn ? R2Z_BY_HAPLOTYPE : reader.input > 1 ? R2Z_BY_FILE : R2Z_BY_NAME;
    return call_end(&failure, error);
}
