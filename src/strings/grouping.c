// Groups strings by name, by input, by a table, or by the first fields of PanSN's
// sample#haplotype#contig.
#include "strings/grouping.h"

#include "base/io/table.h"

struct grouper {
    struct grouping *groups;
    const r2z_index *index;
    unsigned fields;            // of a PanSN name that make its label; 0 for the other groupings
    struct name_set seen;       // the labels, if equal ones make one group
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

// The length of a name's first fields. The last field is the contig's, and so is never among them,
// unless it is the only one.
static size_t fields_length(const char *name, unsigned fields)
{
    size_t length = strcspn(name, fields > 0 ? "#" : "");
    const char *second = fields > 1 && name[length] != '\0' ? strchr(name + length + 1, '#') : NULL;
    return second != NULL ? (size_t)(second - name) : length;
}

// Strings or inputs that share a name keep a group each. Before there is room for the labels, this
// only adds up the most that they may take.
static void add_string(struct grouper *self, const struct string *string)
{
    struct grouping *groups = self->groups;
    bool by_file = groups->by == R2Z_BY_FILE;
    char room[NUMBER_BYTES];
    const char *name = by_file                      ? string->file
                       : groups->by == R2Z_BY_TABLE ? (const char *)self->index->labels.bytes +
                                                          self->index->chosen[string->number].label
                                                    : string_label(string, room);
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
            groups->by >= R2Z_BY_SAMPLE ? name_set_add(&self->seen, own) : own;
        is_new = label == own;
    }
    uint64_t *group = &groups->of_string[string->number];
    *group = number_of(label);
    if (self->fields > 0 && name[length] == '\0' && groups->lone == NULL)
        groups->lone = label;
    if (is_new) {
        self->size += sizeof(uint64_t) + length + 1;
        groups->count++;
    } else if (*group != group[-1]) {
        groups->is_interleaved = true;
    }
}

static bool add_strings(struct grouper *self, struct error *error)
{
    struct string_reader reader = strings_open(self->index, error);
    self->size = 0;
    for (struct string string; strings_next(&reader, &string);)
        add_string(self, &string);
    return !reader.failed;
}

bool grouping_make(struct grouping *groups, const r2z_index *index, r2z_grouping by,
                   const r2z_monitor *monitor, struct error *error)
{
    uint64_t strings = index->info.strings;
    *groups = (struct grouping){by, .count = by == R2Z_BY_STRING ? strings : 0};
    if ((unsigned)by > R2Z_BY_TABLE)
        return FAIL(error, R2Z_USAGE, NULL, "unknown grouping");
    if (by == R2Z_BY_TABLE && index->labels.size == 0)
        return FAIL(error, R2Z_USAGE, NULL,
                    "only a selection that was made with a table has its groups");
    if (by == R2Z_BY_STRING)
        return true;
    struct grouper self = {groups, index,
                           .fields = by == R2Z_BY_HAPLOTYPE ? 2 : by == R2Z_BY_SAMPLE};
    if (!strings_check(index, monitor, error) || !add_strings(&self, error))
        return false;
    if (by == R2Z_BY_FILE && index_section(index, SECTION_FILES, 0) == NULL)
        return FAIL_WITH(error, R2Z_CAUSE_GROUPING, R2Z_LIMIT, NULL,
                         "it knows no files, since it was not built from FASTA or FASTQ");
    bool ok = MEMORY_NEW(groups->of_string, strings, error) &&
              MEMORY_NEW(groups->labels, self.size, error) &&
              MEMORY_NEW(self.of_input, self.last_input + 1, error) &&
              (by < R2Z_BY_SAMPLE || name_set_open(&self.seen, groups->labels, strings, error)) &&
              add_strings(&self, error);
    memory_free(self.seen.slots, self.of_input);
    return ok;
}

void grouping_free(struct grouping *groups)
{
    memory_free(groups->of_string, groups->labels, groups->set.slots, groups->short_names.bytes,
                groups->short_set.slots);
}

const char *grouping_noun(r2z_grouping by)
{
    static const char *const nouns[] = {
        "", "string", "string", "file", "sample", "haplotype", "group of the table"};
    return nouns[by];
}

static bool find_default(const r2z_index *index, r2z_grouping *by, const r2z_monitor *monitor,
                         struct error *error)
{
    if (!strings_check(index, monitor, error))
        return false;
    struct string_reader reader = strings_open(index->whole, error);
    bool is_pansn = true;
    for (struct string string; strings_next(&reader, &string);)
        is_pansn &= strchr(string.name, '#') != NULL;
    if (reader.failed || (!is_pansn && reader.input < 2))
        return FAIL_WITH(error, R2Z_CAUSE_GROUPING, R2Z_USAGE, NULL,
                         "it does not show what its genomes are, since it is not of several files "
                         "and its names are not all sample#haplotype#contig");
    *by = is_pansn ? R2Z_BY_HAPLOTYPE : R2Z_BY_FILE;
    monitor_note(monitor, is_pansn ? "each haplotype is taken for a genome"
                                   : "each file is taken for a genome");
    return true;
}

bool grouping_of_genomes(struct grouping *groups, const r2z_index *index, r2z_grouping by,
                         const r2z_monitor *monitor, struct error *error)
{
    *groups = (struct grouping){0};
    return (by != R2Z_BY_DEFAULT || find_default(index, &by, monitor, error)) &&
           grouping_make(groups, index, by, monitor, error) &&
           (groups->lone == NULL || FAIL_WITH(error, R2Z_CAUSE_GROUPING, R2Z_DATA, NULL,
                                              "the name '%.200s' has no `#`, and so shows no %s",
                                              groups->lone, grouping_noun(by)));
}

// A counting sort. The counts stand two places on, so that filling moves each start to its place.
bool grouping_members(struct members *members, const struct grouping *groups, uint64_t strings,
                      struct error *error)
{
    members->strings = memory_new(strings, sizeof *members->strings, error);
    uint64_t *firsts = members->firsts = memory_new(groups->count + 2, sizeof *firsts, error);
    if (members->strings == NULL || firsts == NULL)
        return false;
    for (uint64_t string = 0; string < strings; string++)
        firsts[grouping_of_string(groups, string) + 2]++;
    for (uint64_t group = 0; group < groups->count; group++)
        firsts[group + 2] += firsts[group + 1];
    for (uint64_t string = 0; string < strings; string++)
        members->strings[firsts[grouping_of_string(groups, string) + 1]++] = string;
    return true;
}

// A label that several groups have gets this for its number.
static const uint64_t several = UINT64_MAX;

static bool fill_set(struct name_set *set, char *labels, uint64_t count, struct error *error)
{
    if (!name_set_open(set, labels, count, error))
        return false;
    for (char *label = labels + sizeof several; count-- > 0;
         label += strlen(label) + 1 + sizeof several) {
        const char *first = name_set_add(set, label);
        if (first != label)
            memcpy(labels + (first - labels) - sizeof several, &several, sizeof several);
    }
    return true;
}

static enum lookup look_up(const struct name_set *set, const char *label, uint64_t *group)
{
    char plain[LINE_BYTES + 1];
    const char *found = name_set_find(set, label);
    if (found == NULL && escape_undo(plain, sizeof plain, label))
        found = name_set_find(set, plain);
    if (found == NULL)
        return LOOKUP_UNKNOWN;
    *group = number_of(found);
    return *group == several ? LOOKUP_AMBIGUOUS : LOOKUP_FOUND;
}

enum lookup grouping_find_label(struct grouping *groups, const char *label, uint64_t *group,
                                struct error *error)
{
    if (groups->by == R2Z_BY_STRING)
        return decimal_read(label, group) == DECIMAL_WHOLE && *group < groups->count
                   ? LOOKUP_FOUND
                   : LOOKUP_UNKNOWN;
    return groups->set.slots != NULL || fill_set(&groups->set, groups->labels, groups->count, error)
               ? look_up(&groups->set, label, group)
               : LOOKUP_FAILED;
}

// Each file's base name, and that less one suffix after another.
static bool list_short_names(struct grouping *groups, struct error *error)
{
    enum { MOST_SUFFIXES = 4 };
    struct texts *names = &groups->short_names;
    const char *label = NULL;
    uint64_t count = 0;
    for (uint64_t group = 0; group < groups->count; group++) {
        label = grouping_next_label(groups, label);
        const char *base = strrchr(label, '/') != NULL ? strrchr(label, '/') + 1 : label;
        const char *end = base + strlen(base);
        for (int cut = 0; cut <= MOST_SUFFIXES && end != NULL && end > base; cut++, count++) {
            if (!texts_append(names, &group, sizeof group, error) ||
                !texts_append(names, base, (size_t)(end - base), error) ||
                !texts_append(names, "", 1, error))
                return false;
            end = memrchr(base, '.', (size_t)(end - base));
        }
    }
    return fill_set(&groups->short_set, (char *)names->bytes, count, error);
}

enum lookup grouping_find(struct grouping *groups, const char *label, uint64_t *group,
                          struct error *error)
{
    enum lookup found = grouping_find_label(groups, label, group, error);
    if (found != LOOKUP_UNKNOWN || groups->by != R2Z_BY_FILE)
        return found;
    return groups->short_set.slots != NULL || list_short_names(groups, error)
               ? look_up(&groups->short_set, label, group)
               : LOOKUP_FAILED;
}
