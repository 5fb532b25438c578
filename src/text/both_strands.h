// Follows each string of a collection with its reverse complement, on the way to its runs.
#ifndef TEXT_BOTH_STRANDS_H
#define TEXT_BOTH_STRANDS_H

#include "base/io/sink.h"
#include "base/progress.h"
#include "input/text_sink.h"

// It starts zeroed.
struct strands {
    struct text_sink next;
    uint8_t *block;
    uint64_t used, capacity;
    struct sink spool;
    uint64_t spooled; // whole blocks of the open string
    struct stage stage;
};

// Every byte that the result is given has a complement.
struct text_sink strands_open(struct strands *strands, struct text_sink next,
                              const r2z_monitor *monitor, struct error *error);

void strands_close(struct strands *strands);

#endif
