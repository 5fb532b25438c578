// Collects the names of input files, reads lists of them, and checks them.
#include "build/paths.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/io/list_file.h"
#include "base/memory.h"
#include "call.h"
#include "index/index.h"

bool paths_add_index(struct paths *paths, const r2z_index *index, struct error *error)
{
    struct path *items =
        memory_grow(paths->items, &paths->capacity, paths->count + 1, sizeof *items, error);
    if (items == NULL)
        return false;
    paths->items = items;
    items[paths->count++] = (struct path){NULL, index};
    return true;
}

bool paths_add(struct paths *paths, const char *path, struct error *error)
{
    if (!paths_add_index(paths, NULL, error))
        return false;
    struct path *added = &paths->items[paths->count - 1];
    added->name = memory_copy(path, strlen(path) + 1, 1, error);
    return added->name != NULL;
}

// A file may have any name, so a line is tidied, or is a remark, only if it names none as it is.
static bool add_line(void *paths, struct lines *lines)
{
    struct error *error = lines->stream->error;
    const char *name = access(lines->text, F_OK) == 0 ? lines->text : lines_bare(lines->text);
    if (access(name, R_OK) == 0)
        return paths_add(paths, strcmp(name, "-") == 0 ? "./-" : name, error);
    if (*name == '\0' || (*name == '#' && errno == ENOENT))
        return true;
    int number = errno;
    char reason[128];
    error_set(error, R2Z_CAUSE_OTHER, R2Z_SYSTEM, lines->stream->name,
              "line %" PRIu64 ": %.300s: cannot open: %s", lines->number, name,
              strerror_r(number, reason, sizeof reason));
    error->told.system_error = number;
    return false;
}

static bool paths_add_list(struct paths *paths, const char *list, struct error *error)
{
    uint64_t before = paths->count;
    return list_file_read(list, (struct list_file){NULL, lines_whole, add_line, paths}, error) &&
           (paths->count > before ||
            FAIL(error, R2Z_DATA, stream_name(list), "empty: it names no file"));
}

static bool find_status(const char *path, struct stat *status)
{
    return strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, status) == 0
                                  : stat(path, status) == 0 && eaccess(path, R_OK) == 0;
}

struct identity {
    uint64_t device, inode;
    size_t input;
};

static int compare_identities(const void *a, const void *b)
{
    const struct identity *left = a, *right = b;
    if (left->device != right->device)
        return left->device < right->device ? -1 : 1;
    if (left->inode != right->inode)
        return left->inode < right->inode ? -1 : 1;
    return (left->input > right->input) - (left->input < right->input);
}

static const char *name_of(struct path path)
{
    return path.name != NULL ? stream_name(path.name) : path.index->file.name;
}

// An index in memory has no file, and is known by its address on a device that none has.
static bool identify(struct path path, struct identity *identity, struct stat *status)
{
    if (path.name != NULL ? !find_status(path.name, status)
                          : fstat(path.index->file.descriptor, status) != 0) {
        *identity = (struct identity){UINT64_MAX, (uintptr_t)path.index, identity->input};
        return path.name == NULL;
    }
    *identity = (struct identity){status->st_dev, status->st_ino, identity->input};
    return true;
}

bool paths_check(const struct paths *paths, uint64_t *bytes, struct error *error)
{
    struct identity *files = memory_new(paths->count, sizeof *files, error);
    bool ok = files != NULL, sized = true;
    for (size_t i = 0; ok && i < paths->count; i++) {
        struct stat status;
        files[i].input = i;
        ok = identify(paths->items[i], &files[i], &status) ||
             FAIL_ERRNO(error, name_of(paths->items[i]), "open");
        if (ok && paths->items[i].name != NULL) {
            sized &= S_ISREG(status.st_mode);
            *bytes = sized ? *bytes + (uint64_t)status.st_size : 0;
        }
    }
    if (ok)
        qsort(files, (size_t)paths->count, sizeof *files, compare_identities);
    for (size_t i = 1; ok && i < paths->count; i++)
        ok = files[i].device != files[i - 1].device || files[i].inode != files[i - 1].inode ||
             FAIL(error, R2Z_DATA, name_of(paths->items[files[i].input]),
                  "it is given twice, first as %.300s; give it only once",
                  name_of(paths->items[files[i - 1].input]));
    memory_free(files);
    return ok;
}

r2z_status r2z_read_list(const char *list, bool (*take)(void *context, const char *path),
                         void *context, r2z_error *error)
{
    struct error failure = {.subject = stream_name(list)};
    struct paths paths = {0};
    bool ok = paths_add_list(&paths, list, &failure);
    for (uint64_t i = 0; ok && i < paths.count; i++)
        ok = take(context, paths.items[i].name) || FAIL(&failure, R2Z_STOPPED, NULL, "cancelled");
    paths_free(&paths);
    return call_end(&failure, error);
}

void paths_free(struct paths *paths)
{
    for (uint64_t i = 0; i < paths->count; i++)
        memory_free(paths->items[i].name);
    memory_free(paths->items);
    *paths = (struct paths){0};
}
