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
#include "base/progress.h"
#include "call.h"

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

bool paths_add_list(struct paths *paths, const char *list, struct error *error)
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

bool paths_check(const struct paths *paths, uint64_t *bytes, struct error *error)
{
    bool sized = true;
    for (size_t i = 0; i < paths->count; i++) {
        struct stat status;
        const char *name = paths->items[i].name;
        if (name == NULL)
            continue;
        if (!find_status(name, &status))
            return FAIL_ERRNO(error, stream_name(name), "open");
        sized &= S_ISREG(status.st_mode);
        *bytes = sized ? *bytes + (uint64_t)status.st_size : 0;
    }
    return true;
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

bool paths_warn_of_repeats(const struct paths *paths, const r2z_monitor *monitor,
                           struct error *error)
{
    struct identity *files = memory_new(paths->count, sizeof *files, error);
    if (files == NULL)
        return false;
    size_t regular = 0;
    for (size_t i = 0; i < paths->count; i++) {
        struct stat status;
        const char *name = paths->items[i].name;
        if (name != NULL && find_status(name, &status) && S_ISREG(status.st_mode))
            files[regular++] = (struct identity){status.st_dev, status.st_ino, i};
    }
    qsort(files, regular, sizeof *files, compare_identities);
    for (size_t i = 1, first = 0; i < regular; i++) {
        if (files[i].device != files[first].device || files[i].inode != files[first].inode)
            first = i;
        else if (i == first + 1)
            monitor_warn(monitor, stream_name(paths->items[files[i].input].name),
                         "it is given twice, first as %.300s, and is parsed each time",
                         stream_name(paths->items[files[first].input].name));
    }
    memory_free(files);
    return true;
}

r2z_status r2z_read_list(const char *list, const char *output,
                         bool (*take)(void *context, const char *path), void *context,
                         r2z_error *error)
{
    struct error failure = {.subject = stream_name(list)};
    struct paths paths = {0};
    bool ok = stream_differs(list, output, &failure) && paths_add_list(&paths, list, &failure);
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
