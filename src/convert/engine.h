// What the greedy loop needs from an engine: a walk through S, and two matchers that follow it.
// A matcher keeps track of whether the phrase that it began still has an earlier occurrence.
#ifndef CONVERT_ENGINE_H
#define CONVERT_ENGINE_H

#include "index/index.h"

enum { MATCHERS = 2 };

struct engine {
    const struct engine_calls *calls;
    uint64_t time; // the position in S whose symbol is next
};

struct engine_calls {
    // Takes one step. Then, if `matchers` > 0, goes on towards `limit` for as long as it is plain
    // that the phrases of the first `matchers` matchers grow.
    bool (*advance)(struct engine *engine, uint64_t limit, unsigned matchers);

    // Whether a walk that started at time `since` would by now know enough to begin a phrase.
    bool (*ready)(const struct engine *engine, uint64_t since);

    void (*begin)(struct engine *engine, unsigned matcher);

    // Adds the next symbol to the phrase, if the result also starts earlier.
    bool (*extend)(struct engine *engine, unsigned matcher);

    // How far before the phrase it also starts.
    uint64_t (*distance)(struct engine *engine, unsigned matcher);
    // The rank of the next symbol.
    uint64_t (*symbol)(const struct engine *engine);

    void (*close)(struct engine *engine);
};

// Each returns an engine that stands at the split, or null. It reports later failures to `error`.
struct engine *paper_open(const r2z_index *index, uint64_t split, struct error *error);
struct engine *move_open(const r2z_index *index, uint64_t split, struct error *error);

#endif
