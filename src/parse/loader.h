// Reads a whole parse, in any format, and checks that it can be decoded.
#ifndef PARSE_LOADER_H
#define PARSE_LOADER_H

#include "format/parse_file.h"
#include "parse/formats.h"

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

#endif
