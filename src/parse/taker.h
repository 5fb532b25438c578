// The callback through which engines and parts hand over their phrases.
#ifndef PARSE_TAKER_H
#define PARSE_TAKER_H

#include "r2z.h"

// Where phrases go, as in r2z_convert_strands. False stops the work, and the error has then been
// set.
struct phrase_taker {
    bool (*take)(void *context, const r2z_phrase *phrase, bool reverse);
    void *context;
};

#endif
