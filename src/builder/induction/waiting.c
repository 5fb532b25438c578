// The ranges of the rays, and the search among them.
#include "builder/induction/waiting.h"

// A waiting row's head is long, and so is every seam of its range. The range therefore lies in one
// gate, with the last position of the previous row that has the symbol.
static bool find_ranges(struct waiting *waiting, const struct pieces *pieces,
                        const struct lf_table *table, uint64_t sigma, struct error *error)
{
    word *after = memory_new(sigma, sizeof *after, error); // the last piece with each symbol
    if (after == NULL)
        return false;
    for (word piece = 0; piece < waiting->pieces; piece++) {
        struct place place = piece_place(pieces, piece);
        lf_request(table, piece_ahead(pieces, piece));
        uint64_t symbol = lf_symbol(table, place.row);
        bool waits = (place.offset == 0) & (head_state(lf_spare(table, place.row)) == HEAD_WAITS);
        word_put(waiting->from[0], piece, waits ? after[symbol] : NO_RANGE);
        waiting->rays += waits;
        after[symbol] = head_node(piece + 1);
    }
    memory_free(after);
    return true;
}

static void mark_spent(const struct waiting *waiting)
{
    word from = NO_RANGE; // the least of the later ranges
    for (word at = waiting->pieces / 32 + 1; at-- > 0;) {
        uint64_t needed = 0;
        for (word piece = min_word(32 * at + 32, waiting->pieces); piece-- > 32 * at;) {
            needed = needed << 1 | (from <= inside_node(piece));
            from = min_word(from, word_get(waiting->from[0], piece));
            needed = needed << 1 | (from <= head_node(piece));
        }
        waiting->spent[at] = ~needed;
    }
}

// The least of the FAN entries under one of a level.
static word least_under(const struct waiting *waiting, unsigned level, word i)
{
    word least = NO_RANGE;
    for (size_t k = 0; k < FAN; k++)
        least = min_word(least, word_get(waiting->from[level - 1], (uint64_t)i * FAN + k));
    return least;
}

// It is filled up to a whole number of FAN entries, with one at least to spare.
static bool add_level(struct waiting *waiting, word size, struct error *error)
{
    uint8_t *level = waiting->from[waiting->levels++] =
        memory_new((uint64_t)size + FAN, WORD_BYTES, error);
    if (level != NULL)
        memset(STORED_AT(level, size, word), 0xff, (size_t)FAN * WORD_BYTES);
    return level != NULL;
}

bool waiting_open(struct waiting *waiting, const struct pieces *pieces,
                  const struct lf_table *table, uint64_t sigma, struct error *error)
{
    word size = waiting->pieces = (word)pieces->records.count;
    if (!MEMORY_NEW(waiting->spent, size / 32 + 1, error) || !add_level(waiting, size, error) ||
        !find_ranges(waiting, pieces, table, sigma, error))
        return false;
    mark_spent(waiting);
    do {
        size = (size + FAN - 1) / FAN;
        if (!add_level(waiting, size, error))
            return false;
        for (word i = 0; i < size; i++)
            word_put(waiting->from[waiting->levels - 1], i,
                     least_under(waiting, waiting->levels - 1, i));
    } while (size > 1);
    return true;
}

void waiting_free(struct waiting *waiting)
{
    for (unsigned level = 0; level < waiting->levels; level++)
        memory_free(waiting->from[level]);
    memory_free(waiting->spent);
    *waiting = (struct waiting){0};
}

// Searches under entry i of a level, from `piece` on, and puts the entry right if that fails.
static word search_under(struct waiting *waiting, unsigned level, word i, word piece, word node)
{
    for (word k = max_word(i * FAN, piece >> FAN_BITS * (level - 1)); k < i * FAN + FAN; k++) {
        if (word_get(waiting->from[level - 1], k) > node)
            continue;
        word found = level == 1 ? k : search_under(waiting, level - 1, k, piece, node);
        if (found < waiting->pieces)
            return found;
    }
    word_put(waiting->from[level], i, least_under(waiting, level, i));
    return waiting->pieces;
}

word waiting_next(struct waiting *waiting, word piece, word node)
{
    return search_under(waiting, waiting->levels - 1, 0, piece, node);
}
