// The parse formats, and the writing of phrases in any of them.
#ifndef PARSE_WRITER_H
#define PARSE_WRITER_H

#include "format/parse_file.h"
#include "index/strings.h"

enum parse_coding { PARSE_TSV, PARSE_LZ77, PARSE_FIXED, PARSE_BEDPE };

struct parse_format {
    const char *name;
    enum parse_coding coding;
    size_t width; // of a source and of a length, if fixed
};

// Null, with a usage error that lists the formats, for an unknown name.
const struct parse_format *parse_format_named(const char *name, struct error *error);

// Writes phrases as BEDPE: where each lies in the user's own strings, and where its source does.
struct bedpe {
    const r2z_index *index;
    struct sink *sink;
    bool printable; // names are escaped
    struct named_start {
        uint64_t start;
        const char *name;
    } * strings;      // and one more, after the last end marker
    uint64_t current; // the string of the last phrase
};

// Free `strings` even after a failure.
bool bedpe_open(struct bedpe *bedpe, const r2z_index *index, struct sink *sink,
                const r2z_monitor *monitor);
bool bedpe_write(struct bedpe *bedpe, const r2z_phrase *phrase);

struct writer {
    const r2z_index *index; // that the parse is of, if it is at hand; only BEDPE needs it
    const struct parse_format *format;
    struct parse_header header;
    struct sink *sink;
    uint64_t phrases;
    struct parse_writer lz77;
    struct bedpe bedpe;
};

// Chooses the format, by the output's name if `format` is null, and refuses one that cannot hold
// this parse. The writer starts zeroed but for its index, and is freed even after a failure.
bool writer_choose(struct writer *writer, const char *format, const char *output,
                   const struct parse_header *header, struct error *error);

bool writer_begin(struct writer *writer, struct sink *sink, const r2z_monitor *monitor);
bool writer_take(void *context, const r2z_phrase *phrase);

// Commits the sink. `phrases` may be null.
bool writer_commit(struct writer *writer, uint64_t *phrases);
void writer_free(struct writer *writer);

#endif
