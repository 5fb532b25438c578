// Copies the open index, and gives the copy sections of its own for the strings' ends and names.

#include "index/strings.h"

// Returns the name of each of the whole's strings, and fills `chosen`.
static const char **read_strings(const r2z_index *whole, struct chosen *chosen, uint64_t count,
                                 struct error *error)
{
    const char **names = memory_new(whole->info.strings, sizeof *names, error);
    struct chosen **choice = memory_new(whole->info.strings, sizeof(void *), error);
    struct string_reader reader = strings_open(whole, error);
    reader.failed = names == NULL || choice == NULL;
    for (uint64_t i = 0; !reader.failed && i < count; i++)
        choice[chosen[i].number] = &chosen[i];
    for (struct string string; !reader.failed && strings_next(&reader, &string);) {
        names[string.number] = string.name;
        if (choice[string.number] != NULL) {
            choice[string.number]->input = string.input;
            choice[string.number]->file = string.file;
        }
    }
    memory_free(choice);
    if (!reader.failed)
        return names;
    memory_free(names);
    return NULL;
}

static bool copy_names(r2z_index *selection, const char **names, struct error *error)
{
    struct packed *copy = &selection->views[SECTION_NAMES].array;
    for (uint64_t i = 0; i < selection->info.strings; i++)
        copy->count += strlen(names[selection->chosen[i].number]) + 1;
    char *next = memory_new(copy->count, 1, error);
    copy->bytes = (uint8_t *)next;
    for (uint64_t i = 0; next != NULL && i < selection->info.strings; i++)
        next = stpcpy(next, names[selection->chosen[i].number]) + 1;
    return copy->bytes != NULL;
}

static bool add_up_lengths(r2z_index *selection, struct error *error)
{
    const r2z_index *whole = selection->whole;
    uint64_t strands = 1 + whole->info.both_strands, n = 0;
    struct packed *ends = &selection->views[SECTION_STRING_ENDS].array;
    *ends = (struct packed){NULL, strands * selection->info.strings, bits_for(whole->params.n)};
    if (!packed_allocate(ends, error))
        return false;
    for (uint64_t i = 0; i < ends->count; i++) {
        n += strings_length(whole, selection->chosen[i / strands].number) + 1;
        packed_put(ends, i, n - 1);
    }
    selection->params.strings = ends->count;
    selection->params.n = selection->info.n = n;
    selection->info.length = n / strands;
    return true;
}

r2z_index *selection_open(const r2z_index *index, const uint64_t *numbers, uint64_t count,
                          struct error *error)
{
    const r2z_index *whole = index->whole;
    r2z_index *selection = memory_new(1, sizeof *selection, error);
    if (selection == NULL)
        return NULL;
    *selection = (r2z_index){whole,
                             memory_new(count, sizeof *selection->chosen, error),
                             .file = whole->file,
                             whole->params,
                             whole->has_links,
                             whole->info,
                             .sections = whole->sections};
    memcpy(selection->views, whole->views, sizeof whole->views);
    selection->views[SECTION_STRING_ENDS].array = selection->views[SECTION_NAMES].array =
        selection->views[SECTION_FILES].array = (struct packed){0};
    selection->info.strings = count;
    selection->info.selection = true;
    selection->info.induces = whole->has_links;
    for (uint64_t i = 0; selection->chosen != NULL && i < count; i++)
        selection->chosen[i] = index_is_selection(index) ? index->chosen[numbers[i]]
                                                         : (struct chosen){.number = numbers[i]};
    const char **names =
        selection->chosen != NULL ? read_strings(whole, selection->chosen, count, error) : NULL;
    bool ok = names != NULL && (!strings_are_named(whole) || copy_names(selection, names, error)) &&
              add_up_lengths(selection, error) &&
              (index->labels.size == 0 || texts_append(&selection->labels, index->labels.bytes,
                                                       (size_t)index->labels.size, error));
    memory_free(names);
    if (ok)
        return selection;
    r2z_close(selection);
    return NULL;
}
