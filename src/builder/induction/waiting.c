// The ranges of the rays, and the search among them.
#include "builder/induction/waiting.h"

static bool find_ranges(struct waiting *waiting, const word *first_items,
                        const struct packed *symbols, const struct params *params,
                        struct error *error)
{
    word *from = memory_new(params->sigma, sizeof *from, error);
    if (from == NULL)
        return false;
    memset(from, 0xff, (size_t)params->sigma * sizeof *from);
    for (word piece = 0; piece < waiting->count; piece++) {
        uint64_t symbol = packed_get(symbols, piece);
        waiting->rays[piece] = (struct ray){from[symbol], first_items[piece]};
        from[symbol] = symbol == params->marker ? SETTLED : head_symbol(piece + 1);
    }
    for (word piece = waiting->count; piece < waiting->count + UINT64_C(2) * FAN; piece++)
        waiting->rays[piece].from = SETTLED;
    memory_free(from);
    return true;
}

// The least of the FAN entries under one of a level.
static word least_under(const struct waiting *waiting, unsigned level, word i)
{
    word least = SETTLED;
    if (level == 0)
        for (size_t k = 0; k < FAN; k++)
            least = min_word(least, waiting->rays[(size_t)i * FAN + k].from);
    else
        for (size_t k = 0; k < FAN; k++)
            least = min_word(least, waiting->minima[level - 1][(size_t)i * FAN + k]);
    return least;
}

bool waiting_open(struct waiting *waiting, const word *first_items, const struct packed *symbols,
                  const struct params *params, struct error *error)
{
    *waiting = (struct waiting){.count = (word)symbols->count};
    waiting->rays = memory_new(symbols->count + UINT64_C(2) * FAN, sizeof *waiting->rays, error);
    if (waiting->rays == NULL || !find_ranges(waiting, first_items, symbols, params, error))
        return false;
    for (word below = waiting->count; below > 1 || waiting->levels == 0;
         below = waiting->sizes[waiting->levels++]) {
        unsigned level = waiting->levels;
        word size = waiting->sizes[level] = (below + FAN - 1) / FAN;
        word *minima = waiting->minima[level] =
            memory_new((uint64_t)size + FAN, sizeof(word), error);
        if (minima == NULL)
            return false;
        for (word i = 0; i < size + FAN; i++)
            minima[i] = i < size ? least_under(waiting, level, i) : SETTLED;
    }
    return true;
}

void waiting_close(struct waiting *waiting)
{
    for (unsigned level = 0; level < MOST_LEVELS; level++)
        memory_free(waiting->minima[level]);
}

// Searches under entry i of a level, from `piece` on, and puts the entry right if that fails.
static word search_under(struct waiting *waiting, unsigned level, word i, word piece, word symbol)
{
    word first = max_word(i * FAN, piece >> 4 * level);
    for (word k = first; k < i * FAN + FAN; k++) {
        if (level == 0 && waiting->rays[k].from <= symbol)
            return k;
        if (level > 0 && waiting->minima[level - 1][k] <= symbol) {
            word found = search_under(waiting, level - 1, k, piece, symbol);
            if (found < waiting->count)
                return found;
        }
    }
    waiting->minima[level][i] = least_under(waiting, level, i);
    return waiting->count;
}

word waiting_next(struct waiting *waiting, word piece, word symbol)
{
    return search_under(waiting, waiting->levels - 1, 0, piece, symbol);
}
