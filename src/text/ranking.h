// The distinct symbols of a text, and the rank of each among them.
#ifndef TEXT_RANKING_H
#define TEXT_RANKING_H

#include "base/keys.h"
#include "base/progress.h"
#include "text/text_to_runs.h"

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

SPECIALIZED struct ranked *ranking_slot(struct ranking *ranking, uint64_t symbol)
{
    return &ranking->recent[symbol * MIXER >> (64 - RANKING_SLOT_BITS)];
}

// A symbol that was not there gets the rank of another.
SPECIALIZED uint64_t ranking_rank(struct ranking *ranking, uint64_t symbol)
{
    struct ranked *slot = ranking_slot(ranking, symbol);
    if (UNLIKELY(!slot->used || slot->symbol != symbol))
        *slot = (struct ranked){symbol, keys_rank(ranking->symbols, ranking->count, symbol), true};
    return slot->rank;
}

// It lists the symbols that were not met lately, and drops the repeats whenever the list has
// doubled.
enum { SYMBOLS_PER_REPORT = 1 << 18, FIRST_SORT = 1 << 16 };

static inline bool ranking_add(struct ranking *ranking, uint64_t symbol, uint64_t *sorted,
                               struct error *error)
{
    if (ranking->count >= 2 * *sorted + FIRST_SORT)
        *sorted = ranking->count = keys_sort(ranking->symbols, ranking->count);
    return MEMORY_APPEND(ranking, symbols, error, symbol);
}

// It reports the symbols read. Free `symbols` even after a failure.
static inline bool ranking_find(struct ranking *ranking, struct memory_text text,
                                struct progress progress, struct error *error)
{
    uint64_t done = 0, sorted = 0;
    for (const r2z_text *string = text.strings; string < text.strings + text.count; string++) {
        for (size_t i = 0; i < string->length; i++) {
            uint64_t symbol = symbols_native(string->symbols, i, text.width);
            struct ranked *slot = ranking_slot(ranking, symbol);
            if (UNLIKELY(!slot->used || slot->symbol != symbol)) {
                *slot = (struct ranked){symbol, 0, true};
                if (!ranking_add(ranking, symbol, &sorted, error))
                    return false;
            }
            if (UNLIKELY(++done % SYMBOLS_PER_REPORT == 0) && !progress_report(progress, done))
                return false;
        }
    }
    if (ranking->count > 0)
        ranking->count = keys_sort(ranking->symbols, ranking->count);
    memset(ranking->recent, 0, sizeof ranking->recent);
    return true;
}

#endif
