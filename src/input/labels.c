// Gathers names, and makes them distinct.
#include "input/labels.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/name_set.h"

bool texts_append(struct texts *texts, const void *bytes, size_t size, struct error *error)
{
    if (!MEMORY_GROW(texts->bytes, texts->capacity, texts->size + size, error))
        return false;
    memcpy(texts->bytes + texts->size, bytes, size);
    texts->size += size;
    return true;
}

bool labels_end_name(struct labels *labels, struct error *error)
{
    labels->count++;
    return texts_append(&labels->names, "", 1, error);
}

bool labels_add_file(struct labels *labels, const char *path, uint64_t strings, struct error *error)
{
    char count[24];
    snprintf(count, sizeof count, "%" PRIu64, strings);
    return texts_append(&labels->files, count, strlen(count) + 1, error) &&
           texts_append(&labels->files, path, strlen(path) + 1, error);
}

// Appends the name of string `number`, or a new one if an earlier string goes by it. New names
// differ from each other in their last number, so only the given ones need to be avoided.
static bool append_distinct(struct texts *names, const struct name_set *given, const char *name,
                            uint64_t number, struct error *error)
{
    char ending[24];
    snprintf(ending, sizeof ending, "_%" PRIu64, number);
    const char *label = *name != '\0' ? name : ending + 1;
    const char *first = name_set_find(given, label);
    if (first == NULL || first == name)
        return texts_append(names, name, strlen(name) + 1, error);
    uint64_t start = names->size;
    bool ok = texts_append(names, label, strlen(label) + 1, error);
    while (ok && name_set_find(given, (const char *)names->bytes + start) != NULL) {
        names->size--;
        ok = texts_append(names, ending, strlen(ending) + 1, error);
    }
    return ok;
}

bool labels_make_distinct(struct labels *labels, struct error *error)
{
    const char *first = (const char *)labels->names.bytes;
    struct name_set given;
    struct texts names = {0};
    bool ok = name_set_open(&given, first, labels->count, error);
    const char *name = first;
    for (uint64_t i = 0; ok && i < labels->count; i++, name += strlen(name) + 1)
        name_set_add(&given, name);
    name = first;
    for (uint64_t i = 0; ok && i < labels->count; i++, name += strlen(name) + 1)
        ok = append_distinct(&names, &given, name, i, error);
    memory_free(given.slots, labels->names.bytes);
    labels->names = names;
    return ok;
}

void labels_drop_first(struct labels *labels)
{
    struct texts *names = &labels->names;
    size_t size = strlen((const char *)names->bytes) + 1;
    memmove(names->bytes, names->bytes + size, (size_t)(names->size -= size));
    memmove(labels->listed, labels->listed + 1, (size_t)--labels->count * sizeof *labels->listed);
}

void labels_free(struct labels *labels)
{
    memory_free(labels->names.bytes, labels->files.bytes, labels->listed);
}
