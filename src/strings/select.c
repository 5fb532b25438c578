// Makes a selection: it looks each entry up, and gathers its strings.

#include "base/io/table.h"
#include "strings/grouping.h"

// What an entry may be, in the order in which that is tried: any label comes before a number.
static const struct meaning {
    r2z_grouping by;
    bool may_be_short;
} meanings[] = {{R2Z_BY_TABLE, false},  {R2Z_BY_NAME, false},      {R2Z_BY_FILE, false},
                {R2Z_BY_SAMPLE, false}, {R2Z_BY_HAPLOTYPE, false}, {R2Z_BY_FILE, true},
                {R2Z_BY_STRING, false}};

enum { MEANINGS = sizeof meanings / sizeof *meanings, GROUPINGS = R2Z_BY_TABLE + 1 };

// The groups of one meaning, made when an entry first needs them.
struct catalogue {
    struct grouping groups;
    struct members members;
};

enum task { LABELLING, EXCLUDING, CHOOSING };

struct selector {
    const r2z_index *index;
    struct catalogue catalogues[GROUPINGS];
    enum task task;
    uint64_t rows;            // of the list at hand, so far
    bool may_have_heading;    // as its first row
    uint64_t *numbers, count; // of the chosen strings so far
    struct fate {
        bool is_chosen, is_excluded;
    } * fates;
    struct texts labels; // of the table, after an empty one that stands for none
    uint64_t *label_of;  // each string, where it starts among those; null without a table
    const r2z_monitor *monitor;
    struct error *error;
};

// Where an entry stands, for a message.
struct entry_place {
    const char *file, *unit;
    uint64_t number;
};

// The strings of an entry.
struct named {
    const uint64_t *first, *end;
    r2z_grouping by;
};

static bool open_selector(struct selector *self, bool has_table)
{
    uint64_t strings = self->index->info.strings;
    struct error *error = self->error;
    if (!self->index->info.collection)
        return FAIL(error, R2Z_LIMIT, NULL,
                    "a selection needs a collection, and this index is of a single text");
    return strings_check_whole(self->index, self->monitor, error) &&
           MEMORY_NEW(self->numbers, strings, error) && MEMORY_NEW(self->fates, strings, error) &&
           (!has_table || (MEMORY_NEW(self->label_of, strings, error) &&
                           texts_append(&self->labels, "", 1, error)));
}

static enum lookup find_as(struct selector *self, struct meaning meaning, const char *entry,
                           struct named *found)
{
    const r2z_index *index = self->index;
    struct catalogue *catalogue = &self->catalogues[meaning.by];
    struct members *members = &catalogue->members;
    if (meaning.by == R2Z_BY_FILE ? index_section(index, SECTION_FILES, 0) == NULL
                                  : meaning.by == R2Z_BY_TABLE && index->labels.size == 0)
        return LOOKUP_UNKNOWN;
    if (members->firsts == NULL &&
        !(grouping_make(&catalogue->groups, index, meaning.by, self->monitor, self->error) &&
          grouping_members(members, &catalogue->groups, index->info.strings, self->error)))
        return LOOKUP_FAILED;
    uint64_t group;
    enum lookup result = (meaning.may_be_short ? grouping_find : grouping_find_label)(
        &catalogue->groups, entry, &group, self->error);
    found->by = meaning.by;
    if (result == LOOKUP_FOUND) {
        found->first = members->strings + members->firsts[group];
        found->end = members->strings + members->firsts[group + 1];
    }
    return result;
}

static enum lookup find(struct selector *self, const char *entry, struct named *found)
{
    // A table's reader asks again after a failure, which may have left a catalogue half made.
    enum lookup result = self->error->status == R2Z_OK ? LOOKUP_UNKNOWN : LOOKUP_FAILED;
    for (size_t i = 0; result == LOOKUP_UNKNOWN && i < MEANINGS; i++)
        result = find_as(self, meanings[i], entry, found);
    return result;
}

static bool is_entry(void *context, const char *text)
{
    return find(context, text, &(struct named){0}) != LOOKUP_UNKNOWN;
}

// Returns what is wrong with its entry, or null.
static const char *take_string(struct selector *self, uint64_t string, uint64_t label)
{
    struct fate *fate = &self->fates[string];
    if (self->task == EXCLUDING) {
        fate->is_excluded = true;
    } else if (self->task == LABELLING) {
        const char *labels = (const char *)self->labels.bytes;
        if (self->label_of[string] > 0 &&
            strcmp(labels + self->label_of[string], labels + label) != 0)
            return "has a string that an earlier row puts into another group";
        self->label_of[string] = label;
    } else {
        if (fate->is_chosen)
            return "repeats a string that is already selected";
        fate->is_chosen = true;
        if (!fate->is_excluded)
            self->numbers[self->count++] = string;
    }
    return NULL;
}

// `label` is empty unless a table gives the entry one.
static bool take_entry(struct selector *self, const char *entry, const char *label,
                       struct entry_place place, struct named *found)
{
    uint64_t label_at = *label != '\0' ? self->labels.size : 0;
    self->rows++;
    if (label_at > 0 && !texts_append(&self->labels, label, strlen(label) + 1, self->error))
        return false;
    enum lookup result = find(self, entry, found);
    if (result == LOOKUP_UNKNOWN)
        return FAIL_WITH(self->error, R2Z_CAUSE_NO_SUCH_NAME, R2Z_DATA, place.file,
                         "%s %" PRIu64
                         ": '%.300s' is no string, file, sample or haplotype of the %s",
                         place.unit, place.number, entry,
                         index_is_selection(self->index) ? "selection" : "index");
    const char *fault = result == LOOKUP_FOUND     ? NULL
                        : found->by == R2Z_BY_FILE ? "is ambiguous: several inputs have that name"
                                                   : "is ambiguous: several strings have that name";
    for (const uint64_t *string = found->first; fault == NULL && string < found->end; string++)
        fault = take_string(self, *string, label_at);
    return fault == NULL ||
           FAIL(self->error, R2Z_DATA, place.file, "%s %" PRIu64 ": '%.300s' %s; %s", place.unit,
                place.number, entry, fault,
                result == LOOKUP_FOUND     ? ""
                : found->by == R2Z_BY_FILE ? "give its whole path, or the strings' numbers"
                                           : "give the strings' numbers");
}

static struct entry_place place_of(const struct table_row *row)
{
    return (struct entry_place){row->lines->stream->name, "line", row->lines->number};
}

// Further cells might be further entries, unless a header says what they are or the first is the
// entry's length, as in the tables that list an index.
static bool take_row(void *context, const struct table_row *row)
{
    struct selector *self = context;
    const r2z_index *index = self->index;
    uint64_t length = 0, listed;
    const char *entry = row->columns[0];
    bool is_cut =
        row->width > 1 && row->separator != '\t' && !row->has_header && !is_entry(self, entry);
    struct named found = {0};
    if (!take_entry(self, is_cut ? row->line : entry, "", place_of(row), &found))
        return false;
    if (self->may_have_heading && found.by != R2Z_BY_STRING)
        return FAIL(self->error, R2Z_DATA, place_of(row).file,
                    "ambiguous: its first line, 0, may be a string's number or the heading that "
                    "pandas writes; delete the line, or write the number as 00");
    self->may_have_heading |=
        self->rows == 1 && found.by == R2Z_BY_STRING && strcmp(row->line, "0") == 0;
    for (const uint64_t *string = found.first; string < found.end; string++)
        length += strings_length(index, *string);
    return row->width == 1 || row->is_headed[0] ||
           (row->separator != ' ' && decimal_read(row->columns[1], &listed) == DECIMAL_WHOLE &&
            listed == length) ||
           TABLE_FAIL(row,
                      "it has further cells after '%.200s'; give one entry a line, or head "
                      "their column `name`",
                      entry);
}

// R, pandas and spreadsheets write these words for a missing value.
static bool take_pair(void *context, const struct table_row *row)
{
    const char *label = table_is_heading("NA,N/A,NaN,<NA>", row->columns[1]) ? "" : row->columns[1];
    if (row->width > 2)
        return TABLE_FAIL(row,
                          "it has %zu columns; give just two, such as an isolate and its lineage",
                          row->width);
    return take_entry(context, row->columns[0], label, place_of(row), &(struct named){0});
}

static bool take_list(struct selector *self, const char *list)
{
    bool is_table = self->task == LABELLING;
    struct table table = {{TABLE_NAMES ",file", is_table
                                                    ? "group,label,lineage,cluster,clade,population"
                                                    : TABLE_LENGTHS},
                          .needed = 1 + is_table,
                          .is_name = is_entry,
                          .take = is_table ? take_pair : take_row,
                          .context = self};
    self->rows = 0;
    self->may_have_heading = false;
    return table_read_file(list, &table, self->error) &&
           (self->rows > 0 || self->task == EXCLUDING ||
            FAIL(self->error, R2Z_DATA, stream_name(list), "empty: it names no string"));
}

static bool take_all(struct selector *self, enum task task, const char *const *texts, size_t count,
                     bool from_lists)
{
    self->task = task;
    size_t step = task == LABELLING && !from_lists ? 2 : 1;
    bool ok = count % step == 0 ||
              FAIL(self->error, R2Z_USAGE, NULL, "the table's last entry has no label");
    for (size_t i = 0; ok && i < count; i += step)
        ok = from_lists ? take_list(self, texts[i])
                        : take_entry(self, texts[i], step == 2 ? texts[i + 1] : "",
                                     (struct entry_place){NULL, "entry", i / step + 1},
                                     &(struct named){0});
    return ok;
}

// Refuses the first selected string that the table gives no label.
static bool check_labels(const struct selector *self, const char *table)
{
    struct string_reader reader = strings_open(self->index, self->error);
    for (struct string string; strings_next(&reader, &string);) {
        struct fate fate = self->fates[string.number];
        char room[NUMBER_BYTES];
        if (fate.is_chosen && !fate.is_excluded && self->label_of[string.number] == 0)
            return FAIL(
                self->error, R2Z_DATA, table,
                "no row gives a group to the string '%.200s'%s%.300s; give it one, or exclude it",
                string_label(&string, room), *string.file != '\0' ? " of " : "", string.file);
    }
    return !reader.failed;
}

static r2z_index *select_strings(struct selector *self, const char *const *entries, size_t count,
                                 const r2z_select_options *options)
{
    bool lists = options->from_lists, has_table = options->table_count > 0;
    if (!open_selector(self, has_table) ||
        !take_all(self, LABELLING, options->table, options->table_count, lists) ||
        !take_all(self, EXCLUDING, options->excluded, options->excluded_count, lists) ||
        !take_all(self, CHOOSING, entries, count, lists))
        return NULL;
    bool takes_all = count == 0 && (has_table || options->excluded_count > 0);
    for (uint64_t string = 0; takes_all && string < self->index->info.strings; string++)
        take_string(self, string, 0);
    bool ok = (self->count > 0 || FAIL(self->error, R2Z_USAGE, NULL, "the selection is empty")) &&
              (!has_table || check_labels(self, lists ? stream_name(options->table[0]) : NULL));
    r2z_index *selection =
        ok ? selection_open(self->index, self->numbers, self->count, self->error) : NULL;
    if (selection != NULL && has_table) {
        for (uint64_t i = 0; i < self->count; i++)
            selection->chosen[i].label = self->label_of[self->numbers[i]];
        memory_free(selection->labels.bytes);
        selection->labels = self->labels;
        self->labels.bytes = NULL;
    }
    return selection;
}

r2z_status r2z_select(const r2z_index *index, const char *const *entries, size_t count,
                      const r2z_select_options *options, const r2z_monitor *monitor,
                      r2z_index **selection, r2z_error *error)
{
    static const r2z_select_options defaults;
    struct error failure = {.subject = index->file.name};
    struct selector self = {index, .monitor = monitor, .error = &failure};
    *selection = select_strings(&self, entries, count, options != NULL ? options : &defaults);
    for (size_t i = 0; i < GROUPINGS; i++) {
        grouping_free(&self.catalogues[i].groups);
        memory_free(self.catalogues[i].members.strings, self.catalogues[i].members.firsts);
    }
    memory_free(self.numbers, self.fates, self.labels.bytes, self.label_of);
    return call_end(&failure, error);
}
