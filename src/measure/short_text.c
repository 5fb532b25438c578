// Each symbol has a set of the positions that hold it. A phrase starts with all the earlier
// positions as its sources, and its k-th symbol keeps those that have the same symbol k positions
// on.
//
// A set has W words, and position p is bit p / W of word p % W. So the positions one further on are
// the next words, and no bit crosses from word to word. A symbol's set has W more words, which go
// on where those end.
#include "measure/short_text.h"

#include "base/memory.h"
#include "base/symbols.h"

// All the symbols' sets may take so many words, which stay in the cache.
enum { MOST_SET_WORDS = 1 << 18, LEAST_SLOT_BITS = 8 };

typedef uint64_t word_quad __attribute__((vector_size(32), aligned(8), may_alias));

struct position_sets {
    size_t words;      // W, a multiple of 4
    uint64_t *earlier; // than the phrase
    uint64_t *sources;
    uint64_t *of_symbols; // 2 W words for each
    uint16_t *ranks;      // of each position's symbol, in the order in which they first occur
};

// Returns the number of distinct symbols. A slot is 0, or one more than a symbol's first position.
SPECIALIZED size_t rank_symbols(r2z_text text, size_t width, uint16_t *slots, unsigned slot_bits,
                                uint16_t *ranks)
{
    size_t distinct = 0;
    for (size_t at = 0; at < text.length; at++) {
        uint64_t symbol = symbols_native(text.symbols, at, width);
        uint64_t slot = width == 1 ? symbol : symbol * MIXER >> (64 - slot_bits);
        while (width > 1 && slots[slot] != 0 &&
               symbols_native(text.symbols, slots[slot] - 1U, width) != symbol)
            slot = (slot + 1) & low_mask(slot_bits);
        bool is_new = slots[slot] == 0;
        ranks[at] = (uint16_t)distinct;
        slots[slot] = is_new ? (uint16_t)(at + 1) : slots[slot];
        ranks[at] = ranks[slots[slot] - 1];
        distinct += is_new;
    }
    return distinct;
}

static void fill_sets(struct position_sets sets, size_t length, size_t distinct)
{
    memset(sets.of_symbols, 0, distinct * 2 * sets.words * sizeof(uint64_t));
    memset(sets.earlier, 0, sets.words * sizeof(uint64_t));
    for (uint64_t at = 0, bit = 1; at < length; bit <<= 1) {
        for (size_t word = 0; word < sets.words && at < length; word++, at++) {
            uint64_t *own = sets.of_symbols + 2 * sets.words * sets.ranks[at] + word;
            own[0] |= bit;
            own[sets.words] |= bit >> 1;
        }
    }
}

// A position as its word and bit.
struct set_place {
    size_t word;
    unsigned bit;
};

SPECIALIZED void move_on(struct set_place *place, size_t words)
{
    bool wraps = ++place->word == words;
    place->word = wraps ? 0 : place->word;
    place->bit += wraps;
}

BITWISE static uint64_t count_triples(struct position_sets sets, size_t length)
{
    uint64_t triples = 0;
    struct set_place next = {0, 0};
    for (size_t at = 0; at < length; triples++) {
        size_t start = at;
        const uint64_t *sources = sets.earlier;
        word_quad any = {1, 1, 1, 1};
        for (struct set_place k = {0, 0}; at < length && (any[0] | any[1] | any[2] | any[3]) != 0;
             move_on(&k, sets.words), sources = sets.sources) {
            const uint64_t *same = sets.of_symbols + 2 * sets.words * sets.ranks[at++] + k.word;
            any = (word_quad){0};
            for (size_t i = 0; i < sets.words; i += 4)
                any |= *(word_quad *)(sets.sources + i) =
                    *(const word_quad *)(sources + i) & *(const word_quad *)(same + i) >> k.bit;
        }
        for (; start < at; start++, move_on(&next, sets.words))
            sets.earlier[next.word] |= UINT64_C(1) << next.bit;
    }
    return triples;
}

enum short_outcome short_text_count(struct short_text_room *room, r2z_text text, size_t width,
                                    r2z_complexity_counts *counts, struct error *error)
{
    if (text.length > LONGEST_SHORT_TEXT)
        return SHORT_TOO_LARGE;
    // The room has the ranks, and after those first the slots and then the sets.
    size_t rank_words = text.length / 4 + 1, words = (size_t)divide_up(text.length, 256) * 4;
    unsigned slot_bits =
        (unsigned)max_u64(width == 1 ? 0 : bits_for(2 * text.length), LEAST_SLOT_BITS);
    size_t slot_words = (size_t)1 << (slot_bits - 2);
    if (!MEMORY_GROW(room->words, room->capacity, rank_words + slot_words, error))
        return SHORT_FAILED;
    uint16_t *slots = memset(room->words + rank_words, 0, slot_words * sizeof(uint64_t));
    size_t distinct = width == 1
                          ? rank_symbols(text, 1, slots, slot_bits, (uint16_t *)room->words)
                          : rank_symbols(text, width, slots, slot_bits, (uint16_t *)room->words);
    if (distinct * 2 * words > MOST_SET_WORDS)
        return SHORT_TOO_LARGE;
    if (!MEMORY_GROW(room->words, room->capacity, rank_words + (distinct + 1) * 2 * words, error))
        return SHORT_FAILED;
    uint64_t *first = room->words + rank_words;
    struct position_sets sets = {words, first, first + words, first + 2 * words,
                                 (uint16_t *)room->words};
    fill_sets(sets, text.length, distinct);
    *counts = (r2z_complexity_counts){count_triples(sets, text.length), distinct};
    return SHORT_COUNTED;
}
