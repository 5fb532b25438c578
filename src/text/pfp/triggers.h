// Finds the triggers, the strings at which a text is cut. No trigger contains another.
//
// A short trigger is a window with a small hash. One of up to WORD_WINDOW bytes also has no period
// of up to half its length. A long trigger is a long window that holds no short trigger, has a
// period of up to a quarter of its length, and starts with that period's least rotation.
//
// For both strands, a string is a trigger exactly when its reverse complement is one.
#ifndef TEXT_PFP_TRIGGERS_H
#define TEXT_PFP_TRIGGERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct triggers {
    uint16_t window;      // the length of a short trigger
    uint16_t spacing;     // one window in so many is a short trigger
    uint16_t long_window; // the length of a long trigger: a multiple of 4 above `window`
    bool both_strands;
};

// The usual triggers, closer ones, and wider ones for a text with few distinct windows.
enum { TRIGGER_VARIANTS = 5 };
struct triggers triggers_variant(struct triggers usual, unsigned number);

static inline bool triggers_equal(struct triggers a, struct triggers b)
{
    return a.window == b.window && a.spacing == b.spacing;
}

// The bytes past the end of a text that a search may load. Their values do not matter.
enum { WORD_WINDOW = 8, TRIGGER_PADDING = WORD_WINDOW };

struct trigger {
    size_t end;
    uint16_t size;
};

// Finds the first trigger after a phrase's first byte, given that none ends within the first
// `searched` bytes. False if the `size` bytes hold none. A collection's markers count.
bool trigger_find(const struct triggers *triggers, bool collection, const uint8_t *phrase,
                  size_t searched, size_t size, struct trigger *trigger);

// The same for a text of letters, each of `width` bytes.
bool trigger_find_letter(unsigned width, const uint8_t *phrase, size_t searched, size_t size,
                         struct trigger *trigger);

// Of markers, and bases that have complements. The two places do not overlap.
void reverse_complement(uint8_t *to, const uint8_t *from, uint64_t size);

// The first position from `from` on whose byte differs from the one a period earlier, or `end`.
size_t period_end(const uint8_t *bytes, size_t period, size_t from, size_t end);

// The constants of prefix-free parsing. The runs do not depend on them. Tests make them small, so
// that short texts reach every case.

struct tuning {
    enum { METHOD_CHEAPER, METHOD_PREFIX_FREE, METHOD_IN_MEMORY } method;
    struct triggers triggers;
    uint32_t block;        // the bytes for each thread in a round of cutting
    uint32_t first_trial;  // the bytes after which costs are first compared
    uint32_t share;        // the suffixes that a thread turns into runs at a time
    uint32_t tie_work;     // that equal keys may take for each suffix, in about nanoseconds
    uint32_t level_cost;   // of nesting a parse, in the letters that could be sorted meanwhile
    uint64_t allowance;    // memory that any method takes, so that less hardly counts
    uint64_t narrow_bound; // counts from here on need 64-bit numbers
};

#define DEFAULT_TUNING                                                                             \
    ((struct tuning){.method = METHOD_CHEAPER,                                                     \
                     .triggers = {.window = 8, .spacing = 64, .long_window = 1024},                \
                     .block = 1 << 19,                                                             \
                     .level_cost = 1 << 16,                                                        \
                     .first_trial = 1 << 18,                                                       \
                     .share = 1 << 16,                                                             \
                     .tie_work = 40,                                                               \
                     .allowance = 1 << 22,                                                         \
                     .narrow_bound = INT32_MAX})

#endif
