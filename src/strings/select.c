// Makes a selection: it looks each entry up, and gathers its strings.
#include <inttypes.h>

#include "base/io/decimal.h"
#include "base/io/table.h"
#include "call.h"
#include "index/selection.h"
#include "strings/grouping.h"

// What an entry may be, in the order in which that is tried: any label comes before a number.
static const r2z_grouping meanings[] = {R2Z_BY_NAME, R2Z_BY_FILE, R2Z_BY_SAMPLE, R2Z_BY_HAPLOTYPE,
                                        R2Z_BY_STRING};

enum { MEANINGS = sizeof meanings / sizeof *meanings };

// The groups of one meaning, made when an entry first needs them.
struct catalogue {
    struct grouping groups;
    struct members members;
};

struct selector {
    const r2z_index *index;
    struct catalogue catalogues[MEANINGS];
    uint64_t *numbers, count; // of the strings so far
    bool *is_taken;
    const r2z_monitor *monitor;
    struct error *error;
};

// Where an entry stands, for a message.
struct entry_place {
    const char *file, *unit;
    uint64_t number;
};

static bool open_selector(struct selector *self)
{
    const r2z_index *index = self->index;
    if (!index->info.collection)
        return FAIL(self->error, R2Z_LIMIT, NULL,
                    "a selection needs a collection, and this index is of a single text");
    return strings_check_whole(index, self->monitor, self->error) &&
           (self->numbers = memory_new(index->info.strings, sizeof *self->numbers, self->error)) !=
               NULL &&
           (self->is_taken =
                memory_new(index->info.strings, sizeof *self->is_taken, self->error)) != NULL;
}

static bool open_catalogue(struct selector *self, struct catalogue *catalogue, r2z_grouping by)
{
    return catalogue->members.firsts != NULL ||
           (grouping_make(&catalogue->groups, self->index, by, self->monitor, self->error) &&
            grouping_members(&catalogue->members, &catalogue->groups, self->index->info.strings,
                             self->error));
}

static bool take_group(struct selector *self, const struct catalogue *catalogue, uint64_t group)
{
    const struct members *members = &catalogue->members;
    for (uint64_t i = members->firsts[group]; i < members->firsts[group + 1]; i++) {
        uint64_t string = members->strings[i];
        if (self->is_taken[string])
            return false;
        self->is_taken[string] = true;
        self->numbers[self->count++] = string;
    }
    return true;
}

// Leaves the first meaning that knows the entry, and its group there.
static enum lookup find(struct selector *self, const char *entry, size_t *meaning, uint64_t *group)
{
    // A table's reader asks again after a failure, which may have left a catalogue half made.
    enum lookup found = self->error->status == R2Z_OK ? LOOKUP_UNKNOWN : LOOKUP_FAILED;
    for (size_t i = 0; found == LOOKUP_UNKNOWN && i < MEANINGS; *meaning = i++)
        if (meanings[i] != R2Z_BY_FILE || index_section(self->index, SECTION_FILES, 0) != NULL)
            found = open_catalogue(self, &self->catalogues[i], meanings[i])
                        ? grouping_find(&self->catalogues[i].groups, entry, group, self->error)
                        : LOOKUP_FAILED;
    return found;
}

static bool is_entry(void *context, const char *text)
{
    return find(context, text, &(size_t){0}, &(uint64_t){0}) != LOOKUP_UNKNOWN;
}

static bool take_entry(struct selector *self, const char *entry, struct entry_place place)
{
    size_t meaning = 0;
    uint64_t group;
    enum lookup found = find(self, entry, &meaning, &group);
    if (found == LOOKUP_FOUND && take_group(self, &self->catalogues[meaning], group))
        return true;
    return FAIL_WITH(
        self->error, found == LOOKUP_UNKNOWN ? R2Z_CAUSE_NO_SUCH_NAME : R2Z_CAUSE_OTHER, R2Z_DATA,
        place.file, "%s %" PRIu64 ": '%.300s' %s; %s", place.unit, place.number, entry,
        found == LOOKUP_UNKNOWN            ? "is no string, file, sample or haplotype of the index"
        : found == LOOKUP_FOUND            ? "repeats a string that is already selected"
        : meanings[meaning] == R2Z_BY_FILE ? "is ambiguous: several inputs have that name"
                                           : "is ambiguous: several strings have that name",
        found == LOOKUP_AMBIGUOUS ? "give the strings' numbers" : "");
}

// Further cells might be further entries, unless a header says what they are or the first is the
// entry's length, as in the tables that list an index.
static bool take_row(void *context, const struct table_row *row)
{
    struct selector *self = context;
    const r2z_index *index = self->index;
    uint64_t before = self->count, length = 0, listed;
    const char *entry = row->columns[0];
    bool is_cut =
        row->width > 1 && row->separator != '\t' && !row->has_header && !is_entry(self, entry);
    if (!take_entry(self, is_cut ? row->line : entry,
                    (struct entry_place){row->lines->stream->name, "line", row->lines->number}))
        return false;
    for (uint64_t i = before; i < self->count; i++)
        length +=
            ((strings_time(index, self->numbers[i] + 1) - strings_time(index, self->numbers[i])) >>
             index->info.both_strands) -
            1;
    return row->width == 1 || row->is_headed[0] ||
           (row->separator != ' ' && decimal_read(row->columns[1], &listed) == DECIMAL_WHOLE &&
            listed == length) ||
           TABLE_FAIL(row,
                      "it has further cells after '%.200s'; give one entry a line, or head "
                      "their column `name`",
                      entry);
}

static bool take_list(struct selector *self, const char *list)
{
    uint64_t before = self->count;
    struct table table = {{TABLE_NAMES ",file", TABLE_LENGTHS},
                          .needed = 1,
                          .is_name = is_entry,
                          .take = take_row,
                          .context = self};
    return table_read_file(list, &table, self->error) &&
           (self->count > before ||
            FAIL(self->error, R2Z_DATA, stream_name(list), "empty: it selects no string"));
}

r2z_status r2z_select(const r2z_index *index, const char *const *entries, size_t count,
                      const r2z_select_options *options, const r2z_monitor *monitor,
                      r2z_index **selection, r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    struct selector self = {index, .monitor = monitor, .error = &failure};
    bool ok = open_selector(&self);
    for (size_t i = 0; ok && i < count; i++)
        ok = options != NULL && options->from_lists
                 ? take_list(&self, entries[i])
                 : take_entry(&self, entries[i], (struct entry_place){NULL, "entry", i + 1});
    for (size_t i = 0; i < MEANINGS; i++) {
        grouping_free(&self.catalogues[i].groups);
        memory_free(self.catalogues[i].members.strings);
        memory_free(self.catalogues[i].members.firsts);
    }
    ok = ok && (self.count > 0 || FAIL(&failure, R2Z_USAGE, NULL, "the selection is empty"));
    *selection = ok ? selection_open(index, self.numbers, self.count, &failure) : NULL;
    memory_free(self.numbers);
    memory_free(self.is_taken);
    return call_end(&failure, error);
}
