// Buffered output to a temporary file that is renamed once it is whole.
#include "base/io/sink.h"

#include <bsd/stdlib.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/bits.h"
#include "base/descriptor.h"
#include "base/limits.h"
#include "base/memory.h"

// Large aligned writes let the kernel cache the file in huge pages, which a runner then maps.
enum { LARGE_WRITE = 16 << 20, MOST_LINKS = 40 };

static size_t folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash == NULL ? 0 : (size_t)(slash - path) + 1;
}

static bool start(struct sink *sink, const char *name, struct error *error)
{
    *sink = (struct sink){.name = name, .error = error, .descriptor = STDOUT_FILENO};
    return MEMORY_NEW(sink->buffer, SINK_BUFFER, error);
}

static void tell(struct sink *sink, const char *path)
{
    if (sink->monitor != NULL && sink->monitor->temporary != NULL)
        sink->monitor->temporary(sink->monitor->context, path);
}

static void forget_temporary(struct sink *sink)
{
    tell(sink, NULL);
    memory_free(sink->temporary);
    sink->temporary = NULL;
}

static const char *folder_of(const char *path, char folder[PATH_MAX + 1])
{
    snprintf(folder, PATH_MAX + 1, "%.*s.", (int)folder_length(path), path);
    return folder;
}

// Whether the path is an entry of /proc/self/fd, by whichever name of that folder.
static bool names_descriptor(const char *path, int *descriptor)
{
    const char *problem;
    *descriptor = (int)strtonum(path + folder_length(path), 0, INT_MAX, &problem);
    char folder[PATH_MAX + 1], real[PATH_MAX], own[PATH_MAX];
    if (problem != NULL || realpath(folder_of(path, folder), real) == NULL)
        return false;
    return (realpath("/proc/self/fd", own) != NULL && strcmp(real, own) == 0) ||
           (realpath("/proc/thread-self/fd", own) != NULL && strcmp(real, own) == 0);
}

// Follows symbolic links, even to a file that does not exist yet, so that the rename keeps them.
// It stops at the name of a descriptor.
static bool follow_links(const char *path, char target[PATH_MAX])
{
    char link[PATH_MAX];
    int descriptor;
    target[0] = '\0';
    ssize_t length = snprintf(link, sizeof link, "%s", path);
    for (int depth = 0; length >= 0; depth++) {
        size_t kept = link[0] == '/' ? 0 : folder_length(target);
        if (depth == MOST_LINKS || kept + (size_t)length >= PATH_MAX) {
            errno = depth == MOST_LINKS ? ELOOP : ENAMETOOLONG;
            return false;
        }
        memcpy(target + kept, link, (size_t)length);
        target[kept + (size_t)length] = '\0';
        if (names_descriptor(target, &descriptor))
            break;
        length = readlink(target, link, sizeof link);
    }
    return true;
}

bool sink_check_free(const char *path, struct error *error)
{
    char target[PATH_MAX];
    int descriptor;
    struct stat status;
    return strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
           status.st_size == 0 ||
           (follow_links(path, target) && names_descriptor(target, &descriptor)) ||
           FAIL_WITH(error, R2Z_CAUSE_SPARED_FILE, R2Z_SYSTEM, path,
                     "it exists and is not empty, so it is not replaced");
}

static bool create_temporary(struct sink *sink, const struct stat *replaced)
{
    size_t size = PATH_MAX + 32;
    if (!MEMORY_NEW(sink->temporary, size, sink->error))
        return false;
    snprintf(sink->temporary, size, "%.*s.r2z-%08x%08x.tmp", (int)folder_length(sink->target),
             sink->target, arc4random(), arc4random());
    tell(sink, sink->temporary);
    sink->descriptor = descriptor_open(sink->temporary, O_RDWR | O_CREAT | O_EXCL,
                                       replaced != NULL ? replaced->st_mode & 0700 : 0666);
    sink->owned = sink->descriptor >= 0;
    if (!sink->owned)
        return FAIL_ERRNO(sink->error, sink->name, "create");
    return replaced == NULL ||
           succession_inherit(sink->descriptor, sink->target, replaced, sink->error);
}

// Opening its name anew would lose the descriptor's offset, and fails for a socket.
static bool use_descriptor(struct sink *sink, int descriptor)
{
    sink->descriptor = descriptor;
    int flags = fcntl(descriptor, F_GETFL);
    errno = EBADF;
    return (flags >= 0 && (flags & O_ACCMODE) != O_RDONLY) ||
           FAIL_ERRNO(sink->error, sink->name, "write");
}

bool sink_open(struct sink *sink, const char *path, bool force, const r2z_monitor *monitor,
               struct error *error)
{
    if (strcmp(path, "-") == 0)
        return start(sink, "standard output", error) && use_descriptor(sink, STDOUT_FILENO);
    if (!start(sink, path, error) || !MEMORY_NEW(sink->target, PATH_MAX, error))
        return false;
    sink->monitor = monitor;
    sink->force = force;
    int descriptor;
    if (!follow_links(path, sink->target))
        return FAIL_ERRNO(error, path, "create");
    if (names_descriptor(sink->target, &descriptor))
        return use_descriptor(sink, descriptor);
    struct stat status;
    if (stat(path, &status) != 0)
        return errno == ENOENT && path[folder_length(path)] != '\0'
                   ? create_temporary(sink, NULL)
                   : FAIL_ERRNO(error, path, "create");
    char folder[PATH_MAX + 1];
    if (S_ISREG(status.st_mode))
        return (force || sink_check_free(path, error)) &&
               succession_check(sink->target, folder_of(sink->target, folder), &status, path,
                                error) &&
               create_temporary(sink, &status);
    sink->descriptor = descriptor_open(path, O_WRONLY, 0);
    sink->owned = sink->descriptor >= 0;
    return sink->owned || FAIL_ERRNO(error, path, "write");
}

bool sink_open_memory(struct sink *sink, struct error *error)
{
    bool ok = start(sink, "memory", error);
    sink->descriptor = -1;
    return ok;
}

bool sink_reserve(struct sink *sink, uint64_t size)
{
    // The system may promise more than it has. The limits take some system calls to read.
    if (size > LARGE_WRITE && size > memory_limit())
        return FAIL(sink->error, R2Z_MEMORY, NULL,
                    "out of memory: its %" PRIu64 " bytes are more than this process may use",
                    size);
    sink->held = memory_new(size, 1, sink->error);
    sink->held_capacity = size;
    return sink->held != NULL;
}

bool sink_open_spool(struct sink *sink, struct error *error)
{
    const char *folder = getenv("TMPDIR");
    if (folder == NULL || *folder == '\0')
        folder = "/tmp";
    if (!start(sink, folder, error))
        return false;
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/r2z-XXXXXX", folder);
    int created = mkostemp(path, O_CLOEXEC);
    if (created >= 0)
        unlink(path);
    sink->descriptor = descriptor_raise(created);
    sink->owned = sink->descriptor >= 0;
    return sink->owned ||
           FAIL_ERRNO(error, folder, "create a temporary file (set TMPDIR to another folder)");
}

static bool hold(struct sink *sink, const uint8_t *bytes, size_t size)
{
    if (!MEMORY_GROW(sink->held, sink->held_capacity, sink->written + size, sink->error))
        return false;
    memcpy(sink->held + sink->written, bytes, size);
    sink->written += size;
    return true;
}

static bool write_through(struct sink *sink, const uint8_t *bytes, size_t size)
{
    if (sink_is_memory(sink))
        return hold(sink, bytes, size);
    while (size > 0) {
        size_t part = (size_t)min_u64(size, LARGE_WRITE - sink->written % LARGE_WRITE);
        ssize_t done = descriptor_write(sink->descriptor, bytes, part);
        if (done < 0)
            return FAIL_ERRNO(sink->error, sink->name, "write");
        sink->written += (uint64_t)done;
        bytes += done;
        size -= (size_t)done;
        // Starting the disk now leaves little for the final fsync to wait for.
        if (sink->temporary != NULL && sink->written % LARGE_WRITE == 0)
            (void)sync_file_range(sink->descriptor, (off_t)(sink->written - LARGE_WRITE),
                                  LARGE_WRITE, SYNC_FILE_RANGE_WRITE);
    }
    return true;
}

bool sink_flush(struct sink *sink)
{
    size_t used = sink->used;
    sink->used = 0;
    return write_through(sink, sink->buffer, used);
}

bool sink_write(struct sink *sink, const void *bytes, size_t size)
{
    if (size > SINK_BUFFER - sink->used && !sink_flush(sink))
        return false;
    if (size >= SINK_BUFFER)
        return write_through(sink, bytes, size);
    if (size > 0)
        memcpy(sink->buffer + sink->used, bytes, size);
    sink->used += size;
    return true;
}

bool sink_write_columns(struct sink *sink, const uint64_t *numbers, size_t count, char after)
{
    char line[8 * 21];
    char *at = line + sizeof line;
    for (size_t i = count; i-- > 0;) {
        *--at = (char)(i + 1 == count ? after : '\t');
        uint64_t rest = numbers[i];
        do
            *--at = (char)('0' + rest % 10);
        while ((rest /= 10) != 0);
    }
    return sink_write(sink, at, (size_t)(line + sizeof line - at));
}

bool sink_rewind(struct sink *sink)
{
    return sink_flush(sink) && (lseek(sink->descriptor, 0, SEEK_SET) == 0 ||
                                FAIL_ERRNO(sink->error, sink->name, "rewind a temporary file"));
}

// The new file is whole and in place by now, so a failure here is not reported.
static void sync_folder(const char *target)
{
    char path[PATH_MAX + 1];
    int folder = descriptor_open(folder_of(target, path), O_RDONLY | O_DIRECTORY, 0);
    if (folder >= 0) {
        (void)fsync(folder);
        (void)close(folder);
    }
}

// A file may have taken the name meanwhile. The first call leaves no moment for that; it fails if
// any file is there, and on file systems that lack it, such as NFS.
static bool rename_into_place(const struct sink *sink)
{
    if (renameat2(AT_FDCWD, sink->temporary, AT_FDCWD, sink->target, RENAME_NOREPLACE) == 0)
        return true;
    return (sink->force || sink_check_free(sink->name, sink->error)) &&
           (rename(sink->temporary, sink->target) == 0 ||
            FAIL_ERRNO(sink->error, sink->name, "rename into place"));
}

bool sink_commit(struct sink *sink)
{
    if (!sink_flush(sink))
        return false;
    if (sink->temporary != NULL && fsync(sink->descriptor) != 0)
        return FAIL_ERRNO(sink->error, sink->name, "sync to disk");
    bool owned = sink->owned;
    sink->owned = false;
    if (owned && close(sink->descriptor) != 0)
        return FAIL_ERRNO(sink->error, sink->name, "close");
    if (sink->temporary != NULL) {
        if (!rename_into_place(sink))
            return false;
        forget_temporary(sink);
        sync_folder(sink->target);
    }
    return true;
}

void sink_close(struct sink *sink)
{
    if (sink->owned)
        close(sink->descriptor);
    if (sink->temporary != NULL) {
        unlink(sink->temporary);
        forget_temporary(sink);
    }
    memory_free(sink->held, sink->target, sink->buffer);
    *sink = (struct sink){0};
}
