// The report of r2z-convert that counts the distinct substrings of chosen lengths.
#ifndef TOOLS_DISTINCT_H
#define TOOLS_DISTINCT_H

#include "tools/command.h"

struct lengths {
    uint64_t *items;
    size_t count;
};

// Reads lists such as "21,31,100-110", or exits.
struct lengths distinct_read_lengths(struct operands lists);

// Frees the lengths.
void distinct_report(const r2z_index *index, struct lengths lengths, const char *output);

#endif
