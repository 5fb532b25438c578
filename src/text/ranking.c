// Lists the symbols that were not met lately, and drops the repeats whenever the list has doubled.
#include "text/ranking.h"

enum { SYMBOLS_PER_REPORT = 1 << 18, FIRST_SORT = 1 << 16 };

static bool add(struct ranking *ranking, uint64_t symbol, uint64_t *sorted, struct error *error)
{
    if (ranking->count >= 2 * *sorted + FIRST_SORT)
        *sorted = ranking->count = keys_sort(ranking->symbols, ranking->count);
    return MEMORY_APPEND(ranking, symbols, error, symbol);
}

bool ranking_find(struct ranking *ranking, struct memory_text text, struct progress progress,
                  struct error *error)
{
    uint64_t done = 0, sorted = 0;
    for (const r2z_text *string = text.strings; string < text.strings + text.count; string++) {
        for (size_t i = 0; i < string->length; i++) {
            uint64_t symbol = symbols_native(string->symbols, i, text.width);
            struct ranked *slot = ranking_slot(ranking, symbol);
            if (UNLIKELY(!slot->used || slot->symbol != symbol)) {
                *slot = (struct ranked){symbol, 0, true};
                if (!add(ranking, symbol, &sorted, error))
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
