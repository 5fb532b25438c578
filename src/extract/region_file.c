// Reads a file of regions.
#include <string.h>
#include <strings.h>

#include "base/io/decimal.h"
#include "base/io/list_file.h"
#include "base/memory.h"
#include "extract/region_file.h"

// A name may be `track`, or start with `#`. So a remark or BED's header needs more words after
// that, of which the first is no number.
static bool is_remark(const char *text)
{
    size_t length = strcspn(text, " \t");
    const char *next = text + length + strspn(text + length, " \t");
    bool has_words = *next != '\0' && !is_digit(*next);
    if (text[0] == '#')
        return length == 1 ? text[1] != '\t' || has_words : has_words;
    static const char *const headers[] = {"track", "browser", "chrom"};
    for (size_t i = 0; has_words && i < sizeof headers / sizeof *headers; i++)
        if (length == strlen(headers[i]) && strncasecmp(text, headers[i], length) == 0)
            return true;
    return false;
}

bool region_texts_add(struct region_texts *texts, const char *text, struct error *error)
{
    char **items =
        memory_grow(texts->items, &texts->capacity, texts->count + 1, sizeof *items, error);
    if (items == NULL)
        return false;
    texts->items = items;
    return (items[texts->count++] = memory_copy(text, strlen(text) + 1, 1, error)) != NULL;
}

static bool take_line(void *texts, struct lines *lines)
{
    const char *region = lines_bare(lines->text);
    return is_remark(region) || region_texts_add(texts, region, lines->stream->error);
}

bool region_file_read(const char *path, struct region_texts *texts, struct error *error)
{
    return list_file_read(path, (struct list_file){NULL, lines_next, take_line, texts}, error);
}
