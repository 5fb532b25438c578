// Finds a file that would be indexed twice, because an index among the inputs holds it already.
//
// An index keeps only the name that a file was given by, perhaps in another folder. So two are
// taken for one file if one's path ends in the other's, and their strings have the same names and
// lengths.
#include <limits.h>
#include <stdlib.h>
#include <xxhash.h>

#include "build/build.h"

struct held_file {
    uint64_t digest; // of its strings' names and lengths
    const char *name;
    char *path; // the real one if the name leads to a file, and else the name without ./ or ../
    uint64_t holder; // the index that holds it, from 1; or 0
};

// By digest, and then by path from its last byte, so that a path stands beside those that end in
// it.
static int compare_files(const void *a, const void *b)
{
    const struct held_file *left = a, *right = b;
    if (left->digest != right->digest)
        return left->digest < right->digest ? -1 : 1;
    size_t i = strlen(left->path), j = strlen(right->path);
    for (; i > 0 && j > 0 && left->path[i - 1] == right->path[j - 1]; j--)
        i--;
    int next = i == 0 ? -1 : left->path[i - 1] == '/' ? 0 : (unsigned char)left->path[i - 1];
    return next - (j == 0 ? -1 : right->path[j - 1] == '/' ? 0 : (unsigned char)right->path[j - 1]);
}

static bool ends_in(const char *path, const char *end)
{
    if (strlen(path) < strlen(end))
        return false;
    const char *tail = path + strlen(path) - strlen(end);
    return strcmp(tail, end) == 0 && (tail == path || tail[-1] == '/');
}

// These names stand for another stream each time.
static bool is_stream(const char *name)
{
    return strcmp(name, "-") == 0 || strcmp(name, "standard input") == 0 ||
           strcmp(name, IN_MEMORY) == 0 || strcmp(name, "/dev/stdin") == 0 ||
           strncmp(name, "/dev/fd/", 8) == 0 || strncmp(name, "/proc/", 6) == 0;
}

static char *path_of(const char *name, struct error *error)
{
    char real[PATH_MAX];
    const char *path = realpath(name, real) != NULL ? real : name;
    while (strncmp(path, "./", 2) == 0 || strncmp(path, "../", 3) == 0)
        path = strchr(path, '/') + 1;
    return memory_copy(path, strlen(path) + 1, 1, error);
}

static bool list_files(struct held_file *files, size_t *count, const struct held_strings *held,
                       struct error *error)
{
    const char *name = (const char *)held->labels->names.bytes,
               *file = (const char *)held->labels->files.bytes;
    const char *end = file + held->labels->files.size;
    for (uint64_t string = 0, holder = 0; file < end; file += strlen(file) + 1) {
        uint64_t strings = strtoull(file, NULL, 10);
        file += strlen(file) + 1;
        const char *names = name;
        for (uint64_t i = 0; i < strings; i++)
            name += strlen(name) + 1;
        while (holder < held->index_count && held->of_index[holder].end <= string)
            holder++;
        uint64_t digest = XXH3_64bits_withSeed(
            names, (size_t)(name - names),
            XXH3_64bits(held->lengths + string * held->strands,
                        (size_t)(strings * held->strands) * sizeof *held->lengths));
        bool is_held = holder < held->index_count && held->of_index[holder].first <= string;
        string += strings;
        if (is_stream(file))
            continue;
        files[*count] =
            (struct held_file){digest, file, path_of(file, error), is_held ? holder + 1 : 0};
        if (files[(*count)++].path == NULL)
            return false;
    }
    return true;
}

bool held_files_check(const struct held_strings *held, struct error *error)
{
    size_t count = 0;
    struct held_file *files = memory_new(held->labels->count, sizeof *files, error);
    bool ok = files != NULL && list_files(files, &count, held, error);
    if (ok)
        qsort(files, count, sizeof *files, compare_files);
    for (const struct held_file *file = files + 1; ok && file < files + count; file++)
        ok = file->digest != file[-1].digest || file->holder == file[-1].holder ||
             !ends_in(file->path, file[-1].path) ||
             FAIL(error, R2Z_DATA, file[file->holder == 0 ? 0 : -1].name,
                  "an index among the inputs holds it already, as %.300s; give it only once",
                  file[file->holder == 0 ? -1 : 0].name);
    for (size_t i = 0; i < count; i++)
        memory_free(files[i].path);
    memory_free(files);
    return ok;
}
