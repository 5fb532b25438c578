// The phrase stream that an `lz77` file and a shard part hold.
#ifndef FORMAT_PARSE_FILE_H
#define FORMAT_PARSE_FILE_H

#include "base/io/sink.h"
#include "base/io/stream.h"
#include "format/header.h"

struct parse_header {
    uint64_t length; // of S
    uint64_t largest_symbol;
    uint8_t direction;
    bool triples, collection, both_strands;
    // For a part only: where it comes from and where it belongs. Shards count from 1.
    uint8_t engine;
    uint64_t index;
    uint32_t shard, shards;
};

struct parse_trailer {
    uint64_t phrases;
    uint64_t start, end; // the positions of S that the phrases cover
    uint64_t next;       // the shard whose phrases go on from `end`; 0 if none does
};

struct parse_writer {
    struct sink *sink;
    XXH3_state_t *digest;
    bool triples, both_strands;
    size_t used;
    uint8_t pending[4096];
};

// Free `digest` even after a failure.
bool parse_write_begin(struct parse_writer *writer, struct sink *sink, enum file_kind kind,
                       const struct parse_header *header);
// A phrase taker, whose context is the writer. No position is stored.
bool parse_write(void *context, const r2z_phrase *phrase);
bool parse_write_flush(struct parse_writer *writer);
bool parse_write_end(struct parse_writer *writer, const struct parse_trailer *trailer);

struct parse_reader {
    struct stream *stream;
    XXH3_state_t *digest;
    const uint8_t *undigested; // the bytes from here to the stream's position are not yet hashed
    uint64_t phrases, symbols; // read so far
    struct parse_header header;
    struct parse_trailer trailer; // valid once `ended`
    bool ended;
};

// Free `digest` even after a failure.
bool parse_read_begin(struct parse_reader *reader, struct stream *stream, enum file_kind kind);

// False at the end, with `ended` set if the whole file has passed its checks, else with the error.
// A position counts from the start of the file's phrases.
bool parse_read(struct parse_reader *reader, r2z_phrase *phrase);

#endif
