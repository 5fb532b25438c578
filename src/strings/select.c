// The public functions that make a selection: they look each entry up, and gather its strings.
#include <inttypes.h>

#include "base/io/list_file.h"
#include "call.h"
#include "index/selection.h"
#include "strings/grouping.h"

// What an entry may be, in the order in which that is tried.
static const r2z_grouping meanings[] = {R2Z_BY_NAME, R2Z_BY_STRING, R2Z_BY_FILE, R2Z_BY_SAMPLE,
                                        R2Z_BY_HAPLOTYPE};

enum { MEANINGS = sizeof meanings / sizeof *meanings };

// The groups of one meaning, made when an entry first needs them.
struct catalogue {
    struct grouping groups;
    uint64_t *first; // for each group, its first string
    uint64_t *next;  // for each string, the next in its group, or else the number of strings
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
                    "--select needs a collection, and this index is of a single text");
    return strings_check_whole(index, self->monitor, self->error) &&
           (self->numbers = memory_new(index->info.strings, sizeof *self->numbers, self->error)) !=
               NULL &&
           (self->is_taken =
                memory_new(index->info.strings, sizeof *self->is_taken, self->error)) != NULL;
}

static bool open_catalogue(struct selector *self, struct catalogue *catalogue, r2z_grouping by)
{
    uint64_t strings = self->index->info.strings;
    struct grouping *groups = &catalogue->groups;
    if (!grouping_make(groups, self->index, by, "--select", self->monitor, self->error) ||
        (catalogue->first = memory_new(groups->count, sizeof *catalogue->first, self->error)) ==
            NULL ||
        (catalogue->next = memory_new(strings, sizeof *catalogue->next, self->error)) == NULL)
        return false;
    for (uint64_t group = 0; group < groups->count; group++)
        catalogue->first[group] = strings;
    for (uint64_t string = strings; string-- > 0;) {
        uint64_t *first = &catalogue->first[grouping_of_string(groups, string)];
        catalogue->next[string] = *first;
        *first = string;
    }
    return true;
}

static bool refuse(const struct selector *self, struct entry_place place, const char *entry,
                   const char *cause)
{
    return FAIL(self->error, R2Z_DATA, place.file, "%s %" PRIu64 ": '%.300s' %s", place.unit,
                place.number, entry, cause);
}

static bool take_group(struct selector *self, const struct catalogue *catalogue, uint64_t group)
{
    for (uint64_t string = catalogue->first[group]; string < self->index->info.strings;
         string = catalogue->next[string]) {
        if (self->is_taken[string])
            return false;
        self->is_taken[string] = true;
        self->numbers[self->count++] = string;
    }
    return true;
}

// Takes the strings of an entry. An unknown one is left to the caller, and any other fault refused.
static enum lookup take_entry(struct selector *self, const char *entry, struct entry_place place)
{
    for (size_t i = 0; i < MEANINGS; i++) {
        struct catalogue *catalogue = &self->catalogues[i];
        if (meanings[i] == R2Z_BY_FILE && index_section(self->index, SECTION_FILES, 0) == NULL)
            continue;
        uint64_t group;
        enum lookup found = catalogue->next != NULL || open_catalogue(self, catalogue, meanings[i])
                                ? grouping_find(&catalogue->groups, entry, &group, self->error)
                                : LOOKUP_FAILED;
        if (found == LOOKUP_UNKNOWN)
            continue;
        if (found == LOOKUP_FOUND && take_group(self, catalogue, group))
            return found;
        if (found != LOOKUP_FAILED)
            refuse(self, place, entry,
                   found == LOOKUP_FOUND ? "repeats a string that is already selected"
                   : meanings[i] == R2Z_BY_FILE
                       ? "is ambiguous: several inputs have that name; give their strings' numbers"
                       : "is ambiguous: several strings have that name; give their numbers");
        return LOOKUP_FAILED;
    }
    return LOOKUP_UNKNOWN;
}

static bool refuse_unknown(const struct selector *self, struct entry_place place, const char *entry)
{
    return refuse(
        self, place, entry,
        "is no string, file, sample or haplotype of the index; r2z-dump --files lists those");
}

// A string may have any name, so a line is tidied, or is a remark, only if it names none as it is.
static bool take_line(void *context, struct lines *lines)
{
    struct selector *self = context;
    struct entry_place place = {lines->stream->name, "line", lines->number};
    if (lines->text[0] == '\0')
        return true;
    enum lookup found = take_entry(self, lines->text, place);
    const char *entry = lines_bare(lines->text);
    if (found == LOOKUP_UNKNOWN && *entry != '\0')
        found = take_entry(self, entry, place);
    if (found != LOOKUP_UNKNOWN)
        return found == LOOKUP_FOUND;
    return *entry == '\0' || *entry == '#' || refuse_unknown(self, place, entry);
}

static r2z_status finish(struct selector *self, bool ok, r2z_index **selection, r2z_error *error)
{
    for (size_t i = 0; i < MEANINGS; i++) {
        grouping_free(&self->catalogues[i].groups);
        memory_free(self->catalogues[i].first);
        memory_free(self->catalogues[i].next);
    }
    ok = ok && (self->count > 0 || FAIL(self->error, R2Z_USAGE, NULL, "the selection is empty"));
    *selection = ok ? selection_open(self->index, self->numbers, self->count, self->error) : NULL;
    memory_free(self->numbers);
    memory_free(self->is_taken);
    return call_end(self->error, error);
}

r2z_status r2z_select(const r2z_index *index, const char *const *entries, size_t count,
                      const r2z_monitor *monitor, r2z_index **selection, r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    struct selector self = {index, .monitor = monitor, .error = &failure};
    bool ok = open_selector(&self);
    for (size_t i = 0; ok && i < count; i++) {
        struct entry_place place = {NULL, "entry", i + 1};
        enum lookup found = take_entry(&self, entries[i], place);
        ok = found == LOOKUP_FOUND ||
             (found == LOOKUP_UNKNOWN && refuse_unknown(&self, place, entries[i]));
    }
    return finish(&self, ok, selection, error);
}

r2z_status r2z_select_lists(const r2z_index *index, const char *const *lists, size_t count,
                            const char *output, const r2z_monitor *monitor, r2z_index **selection,
                            r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    struct selector self = {index, .monitor = monitor, .error = &failure};
    bool ok = open_selector(&self);
    for (size_t i = 0; ok && i < count; i++) {
        uint64_t before = self.count;
        ok = stream_differs(lists[i], output, &failure) &&
             list_file_read(lists[i], (struct list_file){NULL, lines_whole, take_line, &self},
                            &failure) &&
             (self.count > before ||
              FAIL(&failure, R2Z_DATA, stream_name(lists[i]), "empty: it selects no string"));
    }
    return finish(&self, ok, selection, error);
}
