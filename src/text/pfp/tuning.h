// The constants of prefix-free parsing. The runs do not depend on them. Tests make them small, so
// that short texts reach every case.
#ifndef TEXT_PFP_TUNING_H
#define TEXT_PFP_TUNING_H

#include <stdint.h>

struct tuning {
    enum { METHOD_CHEAPER, METHOD_PREFIX_FREE, METHOD_IN_MEMORY } method;
    uint16_t window;       // the length of a short trigger
    unsigned spacing;      // one window in so many is a short trigger
    uint16_t long_window;  // the length of a long trigger: a multiple of 4 above `window`
    uint32_t block;        // the bytes that a thread scouts at a time
    uint32_t first_trial;  // the bytes after which the triggers are first judged
    uint32_t share;        // the suffixes that a thread turns into runs at a time
    uint32_t tie_work;     // that equal keys may take for each suffix, in about nanoseconds
    uint64_t allowance;    // memory too small to be a reason for giving up while reading
    uint64_t narrow_bound; // counts from here on need 64-bit numbers
};

#define DEFAULT_TUNING                                                                             \
    ((struct tuning){.method = METHOD_CHEAPER,                                                     \
                     .window = 8,                                                                  \
                     .spacing = 64,                                                                \
                     .long_window = 1024,                                                          \
                     .block = 1 << 20,                                                             \
                     .first_trial = 1 << 18,                                                       \
                     .share = 1 << 16,                                                             \
                     .tie_work = 40,                                                               \
                     .allowance = 1 << 22,                                                         \
                     .narrow_bound = INT32_MAX})

#endif
