// What decoding needs: a whole parse, read in any format and checked, and room for its text.
#ifndef PARSE_DECODE_H
#define PARSE_DECODE_H

#include "parse/writer.h"

// Each copy's source lies before it. A triple is held as a copy and a literal.
struct loaded_parse {
    struct loaded_phrase {
        uint64_t source; // or the literal's symbol
        uint64_t length : 63;
        uint64_t reverse : 1; // the copy is the reverse complement, and does not overlap its source
    } * phrases;
    uint64_t count, capacity;
    struct parse_header header; // as far as the format shows it
    bool described;             // the file has a header
};

// A null format is recognised. The parse starts zeroed but for `header.triples`; the caller frees
// `phrases` even after a failure.
bool loader_read(struct loaded_parse *parse, struct stream *stream,
                 const struct parse_format *format);

// The same from the caller's phrases.
bool loader_take(struct loaded_parse *parse, const r2z_phrase *phrases, size_t count,
                 struct error *error);

// Room for a whole decoded text, whose copies may come from anywhere before them: in memory, or
// else in a mapped file, of which the system holds in memory only what it can spare.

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
