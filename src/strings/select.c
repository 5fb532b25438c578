// Makes a selection: it looks each entry up, and gathers its strings.
#include <inttypes.h>

#include "base/io/list_file.h"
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

static bool refuse(const struct selector *self, struct entry_place place, const char *entry,
                   const char *cause)
{
    return FAIL(self->error, R2Z_DATA, place.file, "%s %" PRIu64 ": '%.300s' %s", place.unit,
                place.number, entry, cause);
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

// Takes the strings of an entry. An unknown one is left to the caller, and any other fault refused.
static enum lookup take_entry(struct selector *self, const char *entry, struct entry_place place)
{
    for (size_t i = 0; i < MEANINGS; i++) {
        struct catalogue *catalogue = &self->catalogues[i];
        if (meanings[i] == R2Z_BY_FILE && index_section(self->index, SECTION_FILES, 0) == NULL)
            continue;
        uint64_t group;
        enum lookup found = open_catalogue(self, catalogue, meanings[i])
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
    return FAIL_WITH(self->error, R2Z_CAUSE_NO_SUCH_NAME, R2Z_DATA, place.file,
                     "%s %" PRIu64
                     ": '%.300s' is no string, file, sample or haplotype of the index",
                     place.unit, place.number, entry);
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

static bool take_list(struct selector *self, const char *list)
{
    uint64_t before = self->count;
    return list_file_read(list, (struct list_file){NULL, lines_whole, take_line, self},
                          self->error) &&
           (self->count > before ||
            FAIL(self->error, R2Z_DATA, stream_name(list), "empty: it selects no string"));
}

static bool take_given(struct selector *self, const char *entry, size_t number)
{
    struct entry_place place = {NULL, "entry", number};
    enum lookup found = take_entry(self, entry, place);
    return found == LOOKUP_FOUND || (found == LOOKUP_UNKNOWN && refuse_unknown(self, place, entry));
}

r2z_status r2z_select(const r2z_index *index, const char *const *entries, size_t count,
                      const r2z_select_options *options, const r2z_monitor *monitor,
                      r2z_index **selection, r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    struct selector self = {index, .monitor = monitor, .error = &failure};
    bool ok = open_selector(&self);
    for (size_t i = 0; ok && i < count; i++)
        ok = options != NULL && options->from_lists ? take_list(&self, entries[i])
                                                    : take_given(&self, entries[i], i + 1);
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
