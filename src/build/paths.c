// Collects the names of input files, reads lists of them, and checks them.
#include "build/input.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/io/table.h"
#include "base/keys.h"
#include "index/index.h"

bool paths_add(struct paths *paths, const char *path, const r2z_index *index, struct error *error)
{
    return MEMORY_APPEND(paths, items, error, (struct path){NULL, index}) &&
           (path == NULL || (paths->items[paths->count - 1].name =
                                 memory_copy(path, strlen(path) + 1, 1, error)) != NULL);
}

// The path as it is, or else without the escapes that a listing of an index gave it.
static const char *find_path(const char *text, char plain[LINE_BYTES + 1])
{
    return access(text, F_OK) != 0 && escape_undo(plain, LINE_BYTES + 1, text) ? plain : text;
}

static bool is_path(void *context, const char *text)
{
    (void)context;
    char plain[LINE_BYTES + 1];
    return access(find_path(text, plain), F_OK) == 0;
}

static bool take_path(void *paths, const struct table_row *row)
{
    struct error *error = row->lines->stream->error;
    if (row->width > 1 && (row->separator == '\t' || is_path(NULL, row->cells[row->count - 1])))
        return TABLE_FAIL(row,
                          "it has %zu columns, such as a name and a path; give only the paths, "
                          "one a line",
                          row->width);
    char plain[LINE_BYTES + 1], reason[128];
    const char *path = find_path(row->width > 1 ? row->line : row->columns[0], plain);
    if (access(path, R_OK) == 0)
        return paths_add(paths, strcmp(path, "-") == 0 ? "./-" : path, NULL, error);
    int number = errno;
    error_set(error, R2Z_CAUSE_OTHER, R2Z_SYSTEM, row->lines->stream->name,
              "line %" PRIu64 ": %.300s: cannot open: %s", row->lines->number, path,
              strerror_r(number, reason, sizeof reason));
    error->told.system_error = number;
    return false;
}

static bool find_status(const char *path, struct stat *status)
{
    return strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, status) == 0
                                  : stat(path, status) == 0 && eaccess(path, R_OK) == 0;
}

struct identity {
    uint64_t device, inode, input;
};

static const char *name_of(struct path path)
{
    return path.name != NULL ? stream_name(path.name) : path.index->file.name;
}

// An index in memory has no file, and is known by its address on a device that none has.
static bool identify(struct path path, struct identity *identity, struct stat *status)
{
    if (path.name != NULL ? !find_status(path.name, status)
                          : fstat(path.index->file.descriptor, status) != 0) {
        *identity = (struct identity){
            UINT64_MAX, (uintptr_t)(path.name == NULL ? path.index->whole : NULL), identity->input};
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
        keys_sort_by(files, paths->count, sizeof *files, 3);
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
    struct table table = {{"path,paths,file,files,filename"},
                          .needed = 1,
                          .is_name = is_path,
                          .take = take_path,
                          .context = &paths};
    bool ok = table_read_file(list, &table, &failure) &&
              (paths.count > 0 || FAIL(&failure, R2Z_DATA, NULL, "empty: it names no file"));
    for (uint64_t i = 0; ok && i < paths.count; i++)
        ok = take(context, paths.items[i].name) || CANCELLED(&failure);
    paths_free(&paths);
    return call_end(&failure, error);
}

void paths_free(struct paths *paths)
{
    for (uint64_t i = 0; i < paths->count; i++)
        memory_free(paths->items[i].name);
    memory_free(paths->items);
}
