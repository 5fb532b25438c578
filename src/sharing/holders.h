// Which genomes hold each k-mer, known at its first occurrence.
#ifndef SHARING_HOLDERS_H
#define SHARING_HOLDERS_H

#include "measure/gaps.h"
#include "sharing/union_log.h"

struct holders {
    struct grouping genomes;
    struct chains chains;
    struct union_log log;
    struct gaps gaps; // of the whole index; empty, unless they are left out
    uint32_t threads; // as asked for
    struct team team;
};

// Checks the question, and finds the genomes. Free the holders even after a failure.
bool holders_open(struct holders *holders, const r2z_index *index, uint64_t k,
                  const r2z_sharing_options *options, const r2z_monitor *monitor,
                  struct error *error);
void holders_free(struct holders *holders);

// Makes the log. Before this the caller may give the chains a leader, and ranks.
bool holders_sweep(struct holders *holders);

// A replay of that log for the genomes from `first` up to `end`.
struct replay holders_plan(const struct holders *holders, uint64_t first, uint64_t end);

// Goes up through the first occurrences in the genomes. It starts zeroed.
struct first_cursor {
    struct range sites; // all or part of one of the log's firsts
    uint64_t first;     // its number there
    uint64_t place;     // of its string, in the chains' order
    bool touches_gap;   // each of those k-mers does, and is left out
    uint64_t taken;     // the firsts that are done
};

// False after the last.
bool holders_next(const struct holders *holders, struct first_cursor *cursor);

// How many k-mers are in exactly one genome of each pair. spec/sharing.md has the method.
//
// A *pattern* is a set of genomes that some k-mers have, and its *weight* counts those k-mers. A
// pattern's *piece* is its genomes in one block.

// It starts zeroed, and is freed even after a failure.
struct pairs {
    struct replay replay;
    struct block_pieces *blocks;
    uint64_t *both; // half of a matrix: the weight of the minorities that hold both genomes
};

// Prepares for the changes of a replay of all the genomes, and takes them.
bool pairs_open(struct pairs *pairs, struct replay replay, struct error *error);
bool pairs_take_change(struct pairs *pairs, const struct change *change, struct error *error);

// Fills the matrix after that replay. `counts` is its result, and the firsts before number i have
// sums[i] k-mers.
bool pairs_fill(struct pairs *pairs, const shared_word *counts, const uint64_t *sums,
                struct team *team);

uint64_t pairs_difference(const struct pairs *pairs, uint64_t one, uint64_t other);

void pairs_free(struct pairs *pairs);

#endif
