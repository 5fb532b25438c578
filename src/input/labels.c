// Gathers names, from records or from a list.
#include "input/labels.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/lines.h"
#include "base/memory.h"
#include "base/unpack.h"

enum { FAI_NUMBERS = 5 };

bool texts_append(struct texts *texts, const void *bytes, size_t size, struct error *error)
{
    uint8_t *grown = memory_grow(texts->bytes, &texts->capacity, texts->size + size, 1, error);
    if (grown == NULL)
        return false;
    memcpy(grown + texts->size, bytes, size);
    texts->bytes = grown;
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

// A list that grep has made of a FASTA file has a `>` before each name, and a spreadsheet's may
// have quotes around it.
static bool take_line(struct labels *labels, const struct lines *lines, struct error *error)
{
    const char *name = lines->text + strspn(lines->text, " \t>");
    size_t length = strcspn(name, " \t");
    const char *rest = name + length;
    if (length == 0 || name[0] == '#')
        return true;
    if (length > 2 && name[0] == '"' && name[length - 1] == '"') {
        name++;
        length -= 2;
    }
    struct listed *listed =
        memory_grow(labels->listed, &labels->capacity, labels->count + 1, sizeof *listed, error);
    if (listed == NULL)
        return false;
    uint64_t numbers[FAI_NUMBERS] = {0};
    bool has_length = lines_numbers(rest, numbers, FAI_NUMBERS) > 0;
    labels->listed = listed;
    listed[labels->count] = (struct listed){lines->number, has_length, numbers[0]};
    return texts_append(&labels->names, name, length, error) && labels_end_name(labels, error);
}

bool labels_read_list(struct labels *labels, const char *path, struct error *error)
{
    struct stream stream;
    struct lines lines = {0};
    labels->list = stream_name(path);
    bool ok =
        stream_open(&stream, path, error) && unpack_stream(&stream) && lines_open(&lines, &stream);
    while (ok && lines_whole(&lines))
        ok = take_line(labels, &lines, error);
    ok = ok && !lines.failed;
    stream_close(&stream);
    return ok;
}

void labels_free(struct labels *labels)
{
    memory_free(labels->names.bytes);
    memory_free(labels->files.bytes);
    memory_free(labels->listed);
}
