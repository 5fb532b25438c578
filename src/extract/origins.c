// A relative name is tried from the working folder and from the index's. If it leads nowhere, the
// build ran elsewhere, and then any path that ends in it is taken to be that file.
#include "extract/origins.h"

#include <limits.h>
#include <sys/stat.h>

#include "format/guard.h"
#include "index/strings.h"

struct output {
    struct stat status;
    char path[PATH_MAX]; // absolute
};

static bool ends_in(const char *path, const char *name)
{
    while (strncmp(name, "./", 2) == 0 || strncmp(name, "../", 3) == 0)
        name = strchr(name, '/') + 1;
    if (strlen(name) >= strlen(path))
        return false;
    const char *tail = path + strlen(path) - strlen(name);
    return tail[-1] == '/' && strcmp(tail, name) == 0;
}

static bool is_origin(const struct output *output, const char *name, const char *index)
{
    char beside[PATH_MAX];
    const char *slash = name[0] != '/' ? strrchr(index, '/') : NULL;
    snprintf(beside, sizeof beside, "%.*s%s", slash != NULL ? (int)(slash - index) + 1 : 0, index,
             name);
    const char *const places[] = {name, beside};
    bool found = false;
    for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
        struct stat status;
        if (stat(places[i], &status) != 0)
            continue;
        if (status.st_dev == output->status.st_dev && status.st_ino == output->status.st_ino)
            return true;
        found = true;
    }
    return !found && ends_in(output->path, name);
}

bool origins_spare(const r2z_index *index, const char *output, const r2z_monitor *monitor,
                   struct error *error)
{
    struct output old;
    if (index_section(index, SECTION_FILES, 0) == NULL || stat(output, &old.status) != 0 ||
        old.status.st_size == 0 || realpath(output, old.path) == NULL)
        return true;
    index = index->whole;
    if (!strings_check(index, monitor, error))
        return false;
    struct string_reader reader = strings_open(index, error);
    uint64_t tried = 0;
    for (struct string string; strings_next(&reader, &string); tried = string.input)
        if (string.input != tried && is_origin(&old, string.file, index->file.name))
            return guard_refuse(output, "the index was built from it", error);
    return !reader.failed;
}
