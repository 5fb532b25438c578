// The longest previous factors of S, its LPF array, as one match for each value of their limit.
//
// S[begin, end) also starts `distance` earlier. Neither end ever falls from one match to the next
// along S, and the LPF at a position runs to the end of the last match that begins by it.
#ifndef CONVERT_INDUCTION_MATCHES_H
#define CONVERT_INDUCTION_MATCHES_H

#include "base/io/sink.h"
#include "base/sweep/word.h"

struct match {
    word begin, end, distance;
};

enum { MATCH_BYTES = STORED(struct match) };

// They are found, and stored, from the end of S to its start. There are mostly fewer than links,
// but that is no law, so those that pass the capacity go to a temporary file, which is then mapped.
struct matches {
    uint8_t *items;      // the first is there only to be compared with
    uint8_t *last, *end; // the latest to be noted, and the end of the room
    struct sink spool;
    size_t mapped; // the bytes of the items, once they are the file's
    struct error *error;
};

SPECIALIZED struct match match_load(const uint8_t *stored)
{
    struct match match;
    STORED_GET(match, stored, 0);
    return match;
}

// The `width` times below `top` have their LPF at those below `other`, and it is `lcp` for the
// highest. Returns the new last match.
//
// The plain rule adds a match if its limit differs from the last one's. If not, the longer of the
// two stays: the new one in a forward index, and else the old. To spare a branch that is hard to
// predict, the new one is written in any case.
SPECIALIZED uint8_t *match_note(uint8_t *last, word top, word width, word other, word lcp,
                                bool forward)
{
    struct match match = forward ? (struct match){top - width, top - 1 + lcp, top - other}
                                 : (struct match){top - 1 - lcp, top - 1, top - other};
    bool is_new =
        forward ? match_load(last).end != match.end : match_load(last).begin != match.begin;
    STORED_PUT(last, forward ? is_new : 1, match);
    return STORED_AT(last, is_new, match);
}

// Free the matches even after a failure.
#define matches_open WORDED(matches_open)
bool matches_open(struct matches *matches, uint64_t capacity, struct error *error);

// Leaves only the last match in memory.
#define matches_spill WORDED(matches_spill)
bool matches_spill(struct matches *matches);

// Makes all of them readable as `items`.
#define matches_finish WORDED(matches_finish)
bool matches_finish(struct matches *matches);

#define matches_free WORDED(matches_free)
void matches_free(struct matches *matches);

#endif
