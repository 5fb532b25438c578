// Makes the text's runs from the dictionary's sorted suffixes.
#ifndef TEXT_BWT_RUNS_H
#define TEXT_BWT_RUNS_H

#include "text/halves.h"

struct sorted_phrases {
    struct dictionary dictionary; // without its `phrases`
    struct parse_bwt bwt;
    struct families families;
    struct halves halves;
};

// Each thread takes up to `share` suffixes of each half at a time. The suffixes are lost, since
// their memory is given back as the runs grow. The progress is the number of suffixes done.
bool emit_runs(const struct sorted_phrases *sorted, unsigned threads, uint32_t share,
               struct runs *runs, struct progress progress, struct error *error);

#endif
