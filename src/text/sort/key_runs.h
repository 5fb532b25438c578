// Makes the runs from the dictionary's suffixes, sorted by their keys in a few passes.
#ifndef TEXT_SORT_KEY_RUNS_H
#define TEXT_SORT_KEY_RUNS_H

#include "text/sort/bwt_runs.h"

enum key_outcome { KEYS_FAILED, KEYS_DONE, KEYS_GIVEN_UP };

// Holds up to `room` suffixes at a time. It gives up where one bucket has far more, or where equal
// keys take more than `work` for each suffix; the runs so far are then worthless.
enum key_outcome key_runs(struct run_makers *makers, uint64_t room, uint64_t work);

#endif
