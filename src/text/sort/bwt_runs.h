// Makes the text's runs from the dictionary's sorted suffixes.
#ifndef TEXT_SORT_BWT_RUNS_H
#define TEXT_SORT_BWT_RUNS_H

#include "text/sort/families.h"
#include "text/sort/key_sort.h"

struct sorted_phrases {
    const struct dictionary *dictionary; // without its `phrases`
    struct parse_bwt bwt;
    struct families families;
};

// The caller fills the first four fields, and zeroes the rest.
struct run_makers {
    const struct sorted_phrases *sorted;
    struct runs *runs;
    struct team *team;
    uint32_t share; // the suffixes that a thread takes at a time

    struct member_states makers;
    unsigned members;
};

// Adds the runs of the suffixes that start with a marker. Free the makers even after a failure.
bool run_makers_open(struct run_makers *makers);

// The next suffixes in order.
struct sorted_suffixes {
    const struct keyed_suffix *keyed; // those that lead families; if this is null,
    struct numbers starts; // all of them, in symbols, whose memory is given back as the runs grow
    uint64_t count;
};

// Adds their runs. The progress is the number of suffixes done.
bool run_makers_take(struct run_makers *makers, struct sorted_suffixes suffixes);

void run_makers_free(struct run_makers *makers);

// Makes the runs from the dictionary's suffixes, sorted by their keys in a few passes.

enum key_outcome { KEYS_FAILED, KEYS_DONE, KEYS_GIVEN_UP };

// Holds up to `room` suffixes at a time. It gives up where one bucket has far more, or where equal
// keys take more than `work` for each suffix; the runs so far are then worthless.
enum key_outcome key_runs(struct run_makers *makers, uint64_t room, uint64_t work);

#endif
