// How many genomes hold each k-mer, known at its first occurrence.
#ifndef SHARING_HOLDERS_H
#define SHARING_HOLDERS_H

#include "measure/gaps.h"
#include "sharing/union_log.h"

struct holders {
    struct grouping genomes;
    struct chains chains;
    struct union_log log;
    shared_word *counts; // for each of the log's firsts
    struct gaps gaps;    // of the whole index; empty, unless they are left out
};

// `leader` is null, or the label of the genome that is to come first. The holders start zeroed, and
// are freed even after a failure.
bool holders_find(struct holders *holders, const r2z_index *index, uint64_t k, const char *leader,
                  const r2z_sharing_options *options, const r2z_monitor *monitor,
                  struct error *error);
void holders_free(struct holders *holders);

// Goes up through the first occurrences. It starts zeroed.
struct first_cursor {
    uint64_t taken; // of the log's firsts
    uint64_t site;  // no k-mer before this is left
    uint64_t place; // of a string in the order, up to that site's
};

// The next sites with first occurrences that so many genomes hold. A k-mer that is left out for its
// letters has 0. False after the last.
bool holders_next(const struct holders *holders, struct first_cursor *cursor, struct share *sites,
                  uint64_t *count);

#endif
