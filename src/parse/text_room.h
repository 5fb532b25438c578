// Room for a whole decoded text, whose copies may come from anywhere before them: in memory, or
// else in a mapped file, of which the system holds in memory only what it can spare.
#ifndef PARSE_TEXT_ROOM_H
#define PARSE_TEXT_ROOM_H

#include "base/io/sink.h"

struct text_room {
    uint8_t *bytes;
    size_t size;
    enum { ROOM_IN_MEMORY, ROOM_IN_OUTPUT, ROOM_IN_SPOOL, ROOM_IN_SINK } place;
};

// For a text that will go to `sink`. The room starts zeroed, and is freed even after a failure.
bool text_room_open(struct text_room *room, uint64_t size, struct sink *sink);

// Writes the text, unless it is in the output already.
bool text_room_write(const struct text_room *room, struct sink *sink);

void text_room_free(struct text_room *room);

#endif
