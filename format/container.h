// The index file as a header, aligned named sections, their table and a trailer. The table comes
// last so that the file can be written in one pass, even to a pipe.
#ifndef FORMAT_CONTAINER_H
#define FORMAT_CONTAINER_H

#include "base/io/sink.h"
#include "base/progress.h"
#include "format/header.h"

enum {
    SECTION_ALIGNMENT = 64,
    SECTION_NAME_BYTES = 24,
    SECTION_ENTRY_BYTES = 56,
    SECTION_REQUIRED = 1, // in `flags`: a reader that does not know the name must refuse the file
    MOST_SECTIONS = 1 << 16,
    TRAILER_BYTES = 32,
};
#define TRAILER_MAGIC "R2Z.end\n"

struct section {
    char name[SECTION_NAME_BYTES];
    uint64_t offset, size, flags;
    uint64_t checksum; // of the section and the padding after it
};

static inline uint64_t section_padded(uint64_t size)
{
    return (size + SECTION_ALIGNMENT - 1) / SECTION_ALIGNMENT * SECTION_ALIGNMENT;
}

struct container_writer {
    struct sink *sink;
    XXH3_state_t *digest;
    uint8_t *table;
    uint64_t count, capacity;
    uint64_t size; // of the file so far
};

// Free the writer even after a failure.
bool container_begin(struct container_writer *writer, struct sink *sink);
bool container_add(struct container_writer *writer, const char *name, uint64_t flags,
                   const void *bytes, size_t size);
bool container_end(struct container_writer *writer);
void container_writer_free(struct container_writer *writer);

// A file that is mapped read-only, or its bytes in memory, with its header and table checked.
struct container {
    char *name;
    int descriptor; // -1 in memory
    uint8_t *owned; // null, or the bytes in memory if they are to be freed with it
    const uint8_t *bytes;
    size_t size;
    struct section *sections;
    uint64_t count;
    uint64_t identity; // the table's checksum, which depends on every section
};

// Opens the file at `path`, or if there are `bytes` those, under that name. Close the container
// even after a failure.
bool container_open(struct container *container, const char *path, const uint8_t *bytes,
                    size_t size, struct error *error);
void container_close(struct container *container);

// Checks a section's checksum. It reports the offset reached.
bool container_check(const struct container *container, const struct section *section,
                     struct progress progress, struct error *error);

#endif
