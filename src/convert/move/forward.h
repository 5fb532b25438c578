// Matching under FL. It keeps the nearest walked position on each flank of the walk, with its time.
// In the suffix array these neighbours are the previous and the next smaller value (PSV and NSV).
//
// While a neighbour shares the walk's row it moves along, and nothing needs doing. It changes only
// when the walk widens its row's open or close. Most such changes are overtaken by the next
// before a phrase begins, so a change is only noted, and worked out when it is needed.
#ifndef CONVERT_MOVE_FORWARD_H
#define CONVERT_MOVE_FORWARD_H

#include "convert/move/successor_set.h"
#include "convert/open_close.h"

enum { WAITING_ROWS = 32 };

struct neighbour {
    uint64_t holds_from; // the time after the last change
    struct place from;   // where the walk was at that change
    bool noted;          // the rest is yet to be worked out

    bool exists;
    uint64_t distance;  // in S, back to the neighbour
    struct place place; // one step after the change
};

struct neighbours {
    const r2z_index *index;
    const struct open_close *open_close;
    struct neighbour flanks[2];
    struct successor_set walked;    // the rows' ranks in L
    uint64_t waiting[WAITING_ROWS]; // walked rows that are not yet in the set
    unsigned waiting_count;
};

// Free `walked` even after a failure.
bool neighbours_open(struct neighbours *neighbours, const r2z_index *index,
                     const struct open_close *open_close, uint64_t split, struct error *error);

// Works out the noted changes of these flanks.
void neighbours_resolve(struct neighbours *neighbours, enum flank first, enum flank last);
void neighbours_flush(struct neighbours *neighbours);

// Enters a visit that widens its row into the open/close arrays. A change on one flank alone can
// move the position that the other flank's noted change depends on, so that one is worked out
// first.
SPECIALIZED void neighbours_enter(struct neighbours *neighbours,
                                  const struct open_close *open_close, struct visit visit,
                                  uint64_t time, bool compact)
{
    const bool widens[] = {open_close_widens(open_close, visit, ABOVE, compact),
                           open_close_widens(open_close, visit, BELOW, compact)};
    if (widens[ABOVE] && widens[BELOW]) {
        if (neighbours->waiting_count == WAITING_ROWS)
            neighbours_flush(neighbours);
        packed_prefetch(index_array(neighbours->index, SECTION_L_RANK), visit.row);
        neighbours->waiting[neighbours->waiting_count++] = visit.row;
    } else {
        enum flank other = widens[ABOVE] ? BELOW : ABOVE;
        if (neighbours->flanks[other].noted)
            neighbours_resolve(neighbours, other, other);
    }
#pragma GCC unroll 2
    for (enum flank flank = ABOVE; flank <= BELOW; flank++) {
        if (!widens[flank])
            continue;
        open_close_set(open_close, visit, flank, time + 1, compact);
        neighbours->flanks[flank].holds_from = time + 1;
        neighbours->flanks[flank].from = (struct place){visit.row, visit.room[ABOVE]};
        neighbours->flanks[flank].noted = true;
    }
}

// A walk from time 0 knows that it has no neighbours. A later one knows each once it has changed.
static inline bool neighbours_known(const struct neighbours *neighbours, uint64_t since)
{
    return since == 0 || (neighbours->flanks[ABOVE].holds_from > since &&
                          neighbours->flanks[BELOW].holds_from > since);
}

// A neighbour as the source of a phrase, which steps beside the walk.
struct source_candidate {
    enum {
        CANDIDATE_NONE,   // there is no neighbour, or its symbols have ceased to agree
        CANDIDATE_BESIDE, // it lies `span` positions from the walk
        CANDIDATE_AIMED,  // it lies at `place`, which is not yet settled
    } state;
    uint64_t span;
    struct place place;
    uint64_t distance; // in S, back to it
};

// Of a neighbour that has been worked out.
struct source_candidate neighbours_candidate(const struct neighbours *neighbours, enum flank flank,
                                             uint64_t time);

// At a phrase's start the walk's two neighbours are the only candidate sources. Each steps beside
// the walk for as long as its symbol agrees.

struct forward {
    struct source_candidate candidates[2];
    uint64_t distance; // of one that matches the phrase so far
};

// The room that a visit needs on one flank for the matcher to have nothing to do.
static inline uint64_t forward_room(const struct forward *match, enum flank flank)
{
    const struct source_candidate *candidate = &match->candidates[flank];
    return candidate->state == CANDIDATE_AIMED ? MORE_THAN_ANY_ROOM : candidate->span;
}

void forward_begin(struct forward *match, struct neighbours *neighbours, uint64_t time);

bool forward_extend(struct forward *match, const r2z_index *index, const struct visit *visit);

#endif
