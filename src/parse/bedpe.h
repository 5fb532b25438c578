// Writes phrases as BEDPE: where each lies in the user's own strings, and where its source does.
#ifndef PARSE_BEDPE_H
#define PARSE_BEDPE_H

#include "index/strings.h"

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

// Free it even after a failure.
bool bedpe_open(struct bedpe *bedpe, const r2z_index *index, struct sink *sink,
                const r2z_monitor *monitor);
bool bedpe_write(struct bedpe *bedpe, const r2z_phrase *phrase);
void bedpe_free(struct bedpe *bedpe);

#endif
