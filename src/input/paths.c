// Collects the names of input files, and reads a list of them.
#include "input/paths.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/lines.h"
#include "base/memory.h"
#include "base/unpack.h"

bool paths_add(struct paths *paths, const char *path, struct error *error)
{
    char **items =
        memory_grow(paths->items, &paths->capacity, paths->count + 1, sizeof *items, error);
    if (items == NULL)
        return false;
    paths->items = items;
    char *copy = memory_new(strlen(path) + 1, 1, error);
    if (copy != NULL)
        items[paths->count++] = memcpy(copy, path, strlen(path) + 1);
    return copy != NULL;
}

// A file may have any name, so a line is tidied, or is a remark, only if it names none as it is.
static bool add_line(struct paths *paths, struct lines *lines, struct error *error)
{
    const char *name = access(lines->text, F_OK) == 0 ? lines->text : lines_bare(lines->text);
    if (access(name, R_OK) == 0)
        return paths_add(paths, strcmp(name, "-") == 0 ? "./-" : name, error);
    if (*name == '\0' || (*name == '#' && errno == ENOENT))
        return true;
    char reason[128];
    return FAIL(error, ERROR_SYSTEM, lines->stream->name,
                "line %" PRIu64 ": %.300s: cannot open: %s", lines->number, name,
                strerror_r(errno, reason, sizeof reason));
}

bool paths_add_list(struct paths *paths, const char *list, struct error *error)
{
    struct stream stream;
    struct lines lines;
    uint64_t before = paths->count;
    bool ok =
        stream_open(&stream, list, error) && unpack_stream(&stream) && lines_open(&lines, &stream);
    while (ok && lines_whole(&lines))
        ok = add_line(paths, &lines, error);
    ok = ok && !lines.failed &&
         (paths->count > before ||
          FAIL(error, ERROR_DATA, stream.name, "empty: it names no file")) &&
         (!stream.lacks_end_block ||
          FAIL(error, ERROR_DATA, stream.name, "cut short: the BGZF end block is missing"));
    stream_close(&stream);
    return ok;
}

void paths_free(struct paths *paths)
{
    for (uint64_t i = 0; i < paths->count; i++)
        memory_free(paths->items[i]);
    memory_free(paths->items);
    *paths = (struct paths){0};
}
