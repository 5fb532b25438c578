// How many k-mers are in exactly one genome of each pair. spec/sharing.md has the method.
//
// A *pattern* is a set of genomes that some k-mers have, and its *weight* counts those k-mers. A
// pattern's *piece* is its genomes in one block.
#ifndef SHARING_PAIRS_H
#define SHARING_PAIRS_H

#include "sharing/replay.h"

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
