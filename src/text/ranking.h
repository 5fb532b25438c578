// The distinct symbols of a text, and the rank of each among them.
#ifndef TEXT_RANKING_H
#define TEXT_RANKING_H

#include "base/keys.h"
#include "base/progress.h"
#include "text/memory_text.h"

enum { RANKING_SLOT_BITS = 10 };

// It starts zeroed.
struct ranking {
    uint64_t *symbols; // sorted
    uint64_t count, capacity;

    // Symbols that were met lately, which spare a text with few of them nearly all the searching.
    struct ranked {
        uint64_t symbol, rank;
        bool used;
    } recent[1 << RANKING_SLOT_BITS];
};

// It reports the symbols read. Free `symbols` even after a failure.
bool ranking_find(struct ranking *ranking, struct memory_text text, struct progress progress,
                  struct error *error);

SPECIALIZED struct ranked *ranking_slot(struct ranking *ranking, uint64_t symbol)
{
    return &ranking->recent[symbol * MIXER >> (64 - RANKING_SLOT_BITS)];
}

// 0 for a symbol that was not there.
SPECIALIZED uint64_t ranking_rank(struct ranking *ranking, uint64_t symbol)
{
    struct ranked *slot = ranking_slot(ranking, symbol);
    if (UNLIKELY(!slot->used || slot->symbol != symbol))
        *slot = (struct ranked){symbol, keys_rank(ranking->symbols, ranking->count, symbol), true};
    return slot->rank;
}

#endif
