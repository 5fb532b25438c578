// Maps an index file and checks its table and its checksums.
#include <errno.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/io/stream.h"
#include "base/memory.h"
#include "format/container.h"

enum { CHECK_CHUNK = 1 << 18 };

// A pipe cannot be mapped, so its bytes go to a file first.
static bool spool_pipe(struct container *container, struct error *error)
{
    struct stream stream;
    struct sink spool = {0};
    uint64_t fields[HEADER_FIELDS];
    bool ok = stream_attach(&stream, container->descriptor, container->name, error);
    size_t ready = ok ? stream_peek(&stream, STREAM_BUFFER) : 0;
    ok = ok && header_read(stream.at, ready, FILE_INDEX, fields, container->name, error) &&
         sink_open_spool(&spool, error);
    for (; ok && ready > 0; ready = stream_peek(&stream, 1)) {
        ok = sink_write(&spool, stream.at, ready);
        stream.at += ready;
    }
    ok = ok && !stream.failed && sink_flush(&spool);
    if (ok) {
        close(container->descriptor);
        container->descriptor = spool.descriptor;
        spool.owned = false;
    }
    stream_close(&stream);
    sink_close(&spool);
    return ok;
}

static bool map_file(struct container *container, const char *path, struct error *error)
{
    const char *name = container->name;
    container->descriptor = strcmp(path, "-") == 0
                                ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, FIRST_OWN_DESCRIPTOR)
                                : descriptor_open(path, O_RDONLY, 0);
    struct stat status;
    if (container->descriptor < 0 || fstat(container->descriptor, &status) != 0)
        return FAIL_ERRNO(error, name, "open");
    if (!S_ISREG(status.st_mode)) {
        if (!spool_pipe(container, error))
            return false;
        if (fstat(container->descriptor, &status) != 0)
            return FAIL_ERRNO(error, name, "open");
    }
    if (status.st_size == 0)
        return true;
    if ((uint64_t)status.st_size > PTRDIFF_MAX)
        return FAIL(error, R2Z_LIMIT, name,
                    "too large for a 32-bit address space: it has %" PRIu64 " bytes",
                    (uint64_t)status.st_size);
    size_t size = (size_t)status.st_size;
    // Pages that are only read are shared all the same, and FUSE's direct I/O refuses MAP_SHARED.
    void *bytes = mmap(NULL, size, PROT_READ, MAP_PRIVATE, container->descriptor, 0);
    if (bytes == MAP_FAILED)
        return FAIL_ERRNO(error, name, "map it into the address space");
    container->bytes = bytes;
    container->size = size;
    return true;
}

static bool is_plain_name(const char name[SECTION_NAME_BYTES])
{
    size_t length = strnlen(name, SECTION_NAME_BYTES);
    return length > 0 && length < SECTION_NAME_BYTES &&
           strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789.-") == length;
}

// The sections must fill the space between the header and the table, so that no byte is unchecked.
static bool read_entries(struct container *container, uint64_t table, struct error *error)
{
    if (!MEMORY_NEW(container->sections, container->count, error))
        return false;
    uint64_t next = HEADER_BYTES;
    bool ok = true;
    for (uint64_t i = 0; ok && i < container->count; i++) {
        const uint8_t *entry = container->bytes + table + i * SECTION_ENTRY_BYTES;
        struct section *section = &container->sections[i];
        memcpy(section->name, entry, SECTION_NAME_BYTES);
        section->offset = load_le(entry + 24, 8);
        section->size = load_le(entry + 32, 8);
        section->flags = load_le(entry + 40, 8);
        section->checksum = load_le(entry + 48, 8);
        ok = is_plain_name(section->name) && section->offset == next && section->size <= table;
        next += section_padded(section->size);
        ok = ok && next <= table;
    }
    return (ok && next == table) || FAIL(error, R2Z_DATA, container->name,
                                         "damaged: the section table does not match the file");
}

static bool read_table(struct container *container, struct error *error)
{
    const char *name = container->name;
    size_t size = container->size;
    if (size < HEADER_BYTES + TRAILER_BYTES ||
        memcmp(container->bytes + size - 8, TRAILER_MAGIC, 8) != 0)
        return FAIL(error, R2Z_DATA, name,
                    "damaged: the trailer is missing; the file is cut short or has bytes added");
    const uint8_t *trailer = container->bytes + size - TRAILER_BYTES;
    container->count = load_le(trailer, 8);
    container->identity = load_le(trailer + 16, 8);
    size_t table_bytes = (size_t)min_u64(container->count, MOST_SECTIONS) * SECTION_ENTRY_BYTES;
    if (load_le(trailer + 8, 8) != size || container->count > MOST_SECTIONS ||
        table_bytes > size - HEADER_BYTES - TRAILER_BYTES)
        return FAIL(error, R2Z_DATA, name, "damaged: the trailer does not match the file's size");
    if (XXH3_64bits(trailer - table_bytes, table_bytes + 16) != container->identity)
        return FAIL(error, R2Z_DATA, name, "damaged: the section table fails its checksum");
    return read_entries(container, size - TRAILER_BYTES - table_bytes, error);
}

bool container_open(struct container *container, const char *path, const uint8_t *bytes,
                    size_t size, struct error *error)
{
    const char *name = stream_name(path);
    uint64_t fields[HEADER_FIELDS];
    *container = (struct container){memory_copy(name, strlen(name) + 1, 1, error), .descriptor = -1,
                                    .bytes = bytes, .size = size};
    if (container->name == NULL || (bytes == NULL && !map_file(container, path, error)) ||
        !header_read(container->bytes, container->size, FILE_INDEX, fields, name, error))
        return false;
    for (size_t i = 0; i < HEADER_FIELDS; i++)
        if (fields[i] != 0)
            return FAIL(error, R2Z_NEWER, name, "needs a newer r2z: unknown header fields");
    return read_table(container, error);
}

void container_close(struct container *container)
{
    memory_free(container->owned);
    if (container->bytes != NULL && container->descriptor >= 0)
        munmap((void *)container->bytes, container->size);
    if (container->descriptor >= 0)
        close(container->descriptor);
    memory_free(container->sections, container->name);
}

// It reads rather than touches the map: sections that a runner does not use then stay out of its
// memory, and a file that has been cut is an error and not a signal.
static bool digest_chunk(const struct container *container, XXH3_state_t *digest, uint8_t *chunk,
                         uint64_t *at, uint64_t end, struct error *error)
{
    size_t size = (size_t)min_u64(CHECK_CHUNK, end - *at);
    bool in_memory = container->descriptor < 0;
    ssize_t got = in_memory ? (ssize_t)size : pread(container->descriptor, chunk, size, (off_t)*at);
    if (got < 0)
        return errno == EINTR || FAIL_ERRNO(error, container->name, "read");
    if (got == 0)
        return FAIL(error, R2Z_DATA, container->name, "damaged: cut short while it was in use");
    XXH3_64bits_update(digest, in_memory ? container->bytes + *at : chunk, (size_t)got);
    *at += (uint64_t)got;
    return true;
}

bool container_check(const struct container *container, const struct section *section,
                     struct progress progress, struct error *error)
{
    uint64_t at = section->offset;
    uint64_t end = at + section_padded(section->size);
    XXH3_state_t *digest = digest_new(error);
    uint8_t *chunk =
        memory_new(container->descriptor < 0 ? 0 : min_u64(CHECK_CHUNK, end - at), 1, error);
    bool ok = digest != NULL && chunk != NULL;
    while (ok && at < end)
        ok = digest_chunk(container, digest, chunk, &at, end, error) &&
             progress_report(progress, at);
    if (ok && XXH3_64bits_digest(digest) != section->checksum)
        ok = FAIL(error, R2Z_DATA, container->name, "damaged: section %s fails its checksum",
                  section->name);
    XXH3_freeState(digest);
    memory_free(chunk);
    return ok;
}
