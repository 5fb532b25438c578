// How engines and parts hand over their phrases.
#ifndef PARSE_REPLAY_H
#define PARSE_REPLAY_H

#include "format/parse_file.h"

// Where phrases go. False stops the work, and the error has then been set.
struct phrase_taker {
    bool (*take)(void *context, const r2z_phrase *phrase);
    void *context;
};

// Passes on the phrases from `from` on. `expected` is the file's own trailer, known beforehand.
bool replay_part(struct stream *stream, const struct parse_trailer *expected, uint64_t from,
                 struct phrase_taker taker);

#endif
