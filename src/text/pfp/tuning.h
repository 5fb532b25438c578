// The constants of prefix-free parsing. The runs do not depend on them. Tests make them small, so
// that short texts reach every case.
#ifndef TEXT_PFP_TUNING_H
#define TEXT_PFP_TUNING_H

#include "text/pfp/triggers.h"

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
