// Finds room for a text.
#include "parse/decode.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/statvfs.h>

#include "base/limits.h"

// The blocks are taken first, since a full disk under a mapping would raise a signal.
static bool map_file(struct text_room *room, int descriptor, uint64_t size, const char *name,
                     struct error *error)
{
    struct statvfs disk;
    if (size > PTRDIFF_MAX)
        errno = EFBIG;
    else if (fstatvfs(descriptor, &disk) == 0 && disk.f_blocks > 0 &&
             size / disk.f_frsize > disk.f_bavail)
        errno = ENOSPC;
    else
        errno = posix_fallocate(descriptor, 0, (off_t)size);
    void *bytes = errno == 0
                      ? mmap(NULL, (size_t)size, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0)
                      : MAP_FAILED;
    if (bytes == MAP_FAILED) {
        char action[128];
        snprintf(action, sizeof action,
                 "hold the %" PRIu64 " bytes of text that do not fit in memory", size);
        return FAIL_ERRNO(error, name, action);
    }
    room->bytes = bytes;
    return true;
}

static bool open_in_file(struct text_room *room, uint64_t size, const struct sink *sink,
                         struct error *error)
{
    if (sink->temporary != NULL) {
        room->place = ROOM_IN_OUTPUT;
        return map_file(room, sink->descriptor, size, sink->name, error);
    }
    struct sink spool = {0};
    room->place = ROOM_IN_SPOOL;
    bool ok =
        sink_open_spool(&spool, error) && map_file(room, spool.descriptor, size, spool.name, error);
    sink_close(&spool);
    return ok;
}

static bool open_in_memory(struct text_room *room, uint64_t size)
{
    room->place = ROOM_IN_MEMORY;
    room->bytes = memory_new(size, 1, &(struct error){0});
    return room->bytes != NULL;
}

bool text_room_open(struct text_room *room, uint64_t size, struct sink *sink)
{
    room->size = (size_t)size;
    if (sink_is_memory(sink)) {
        room->place = ROOM_IN_SINK;
        room->bytes = sink_reserve(sink, size) ? sink->held : NULL;
        return room->bytes != NULL;
    }
    uint64_t limit = memory_limit();
    struct error failure = {.subject = sink->error->subject};
    if ((size <= limit / 2 && open_in_memory(room, size)) ||
        open_in_file(room, size, sink, &failure) ||
        (size > limit / 2 && size <= limit && open_in_memory(room, size)))
        return true;
    error_adopt(sink->error, &failure);
    return false;
}

bool text_room_write(const struct text_room *room, struct sink *sink)
{
    if (room->place == ROOM_IN_SINK) {
        sink->written = room->size;
        return true;
    }
    return room->place == ROOM_IN_OUTPUT || sink_write(sink, room->bytes, room->size);
}

void text_room_free(struct text_room *room)
{
    if (room->place == ROOM_IN_MEMORY)
        memory_free(room->bytes);
    else if (room->bytes != NULL && room->place != ROOM_IN_SINK)
        munmap(room->bytes, room->size);
}
