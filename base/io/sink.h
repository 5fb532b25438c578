// Buffered output that never leaves a partial file under its name.
#ifndef BASE_IO_SINK_H
#define BASE_IO_SINK_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <sys/stat.h>

#include "base/error.h"

enum { SINK_BUFFER = 1 << 16 };

struct sink {
    const char *name; // for messages
    struct error *error;
    uint8_t *buffer;
    size_t used;
    uint64_t written; // bytes that have left the buffer
    int descriptor;
    bool owned;
    char *target;               // the path, with its links followed
    char *temporary;            // null if the output is written in place
    const r2z_monitor *monitor; // hears of the temporary file
    bool force;

    // Without a descriptor, the bytes that have been written. Whoever takes them leaves null.
    uint8_t *held;
    uint64_t held_capacity;
};

// Opens a path or "-". A regular file is written under a temporary name beside it; a device, a
// pipe or a descriptor's name, such as /dev/stdout, in place. Close the sink even after a failure.
bool sink_open(struct sink *sink, const char *path, bool force, const r2z_monitor *monitor,
               struct error *error);

// Refuses a path at which sink_open would replace a file that holds anything. Without `force`, a
// sink does this when it is opened, and again when it is committed.
bool sink_check_free(const char *path, struct error *error);

// Opens a sink that holds what it is given.
bool sink_open_memory(struct sink *sink, struct error *error);

// Gives an empty one room for so many bytes, unless they are more than the process may use.
bool sink_reserve(struct sink *sink, uint64_t size);

static inline bool sink_is_memory(const struct sink *sink)
{
    return sink->descriptor < 0;
}

// Opens a file without a name under $TMPDIR or /tmp, to be read back after sink_rewind.
bool sink_open_spool(struct sink *sink, struct error *error);
bool sink_rewind(struct sink *sink);

bool sink_write(struct sink *sink, const void *bytes, size_t size);
bool sink_flush(struct sink *sink);

static inline bool sink_write_text(struct sink *sink, const char *text)
{
    return sink_write(sink, text, strlen(text));
}

// Writes up to 8 numbers in decimal, with tabs between them.
bool sink_write_columns(struct sink *sink, const uint64_t *numbers, size_t count, char after);

static inline bool sink_write_numbers(struct sink *sink, const uint64_t *numbers, size_t count)
{
    return sink_write_columns(sink, numbers, count, '\n');
}

// Makes the output durable and gives it its name.
bool sink_commit(struct sink *sink);

// Removes the output unless it was committed. Accepts a zeroed sink.
void sink_close(struct sink *sink);

// What it takes for a new file to stand in for one that it replaces by rename.

// Refuses now what the rename would refuse after all the work. `name` is for messages.
bool succession_check(const char *path, const char *folder, const struct stat *file,
                      const char *name, struct error *error);

// Gives the open file, which only its owner may use so far, the owner, group, mode and access
// control list (ACL) of the one at `path`. Where one cannot be kept, nobody gains access. It fails
// only for want of memory.
bool succession_inherit(int descriptor, const char *path, const struct stat *file,
                        struct error *error);

#endif
