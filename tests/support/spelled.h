// The text of a BWT with a few huge runs, as a grammar. It shares no code with the product.
#ifndef TESTS_SPELLED_H
#define TESTS_SPELLED_H

#include "r2z.h"

enum { SPELLED_RUNS = 12 };

struct spelled {
    struct node {
        size_t left, right;
        uint64_t length;
        uint64_t hash, power; // a Karp-Rabin fingerprint, and its base to the power of `length`
    } * nodes;                // the first are the runs' symbols, and the last is the whole walk
    size_t count;
    uint64_t length; // of S
    bool forward;    // S is the walk's text reversed
};

enum spelling { SPELLED, NO_BWT, TOO_MANY_NODES };

// The runs hold one terminator. The caller frees the nodes, whatever the result.
enum spelling spelled_open(struct spelled *text, const r2z_run runs[SPELLED_RUNS]);

uint64_t spelled_symbol(const struct spelled *text, uint64_t position);

// Whether S has the same `length` symbols at both positions.
bool spelled_equal(const struct spelled *text, uint64_t a, uint64_t b, uint64_t length);

#endif
