// The log of a sweep, and how to undo it.
//
// Each piece starts as a band, whose tower is its tunnel. In a turn the narrower of the two top
// bands, the loser, goes through the highest positions of the winner, and its tower grows by the
// winner's. A band keeps the number of its piece throughout. At the end each string is the tower of
// one band, its root. Undoing the turns therefore takes whatever is known of the strings, such as
// their times, down to the pieces.
#ifndef BUILDER_INDUCTION_TURNS_H
#define BUILDER_INDUCTION_TURNS_H

#include "builder/induction/induction.h"

// A turn is logged as one number: its loser times TURN_CODES, plus these.
enum {
    TURN_PREPENDS = 1, // the winner arrives at the top, so LF takes its tower before the loser's
    TURN_TIE = 2,      // the winner leaves from the top, and is used up
    TURN_LAPS = TURN_PREPENDS | TURN_TIE, // no turn: those just before it form a `struct laps`
    TURN_HAS_EDGE = 4,                    // it has added an edge to the grammar
    TURN_CODES = 8
};

// A band whose tower has stopped growing: the winner of a tie, or a root.
struct tower {
    word band;
    word length; // in steps
};

// Turns that each take their loser through one winner `count` times, `period` positions apart.
struct laps {
    word count, period;
    word turns;
};

struct turns {
    word n, pieces, strings;
    bool forward;
    struct records log; // of bytes, which hold so many `entries` of so many bits
    uint64_t entries;
    unsigned entry_bits;
    struct records ties; // of towers, each a stored word for its length and then its `tied_band`
    struct field tied_band;
    struct records laps; // of stored laps
    struct tower *roots; // by string
};

// A turn as it is undone.
struct undo {
    word loser, winner;
    word revived_length; // of a tie's winner, whose state is still zero; else 0
    word code;           // the bits of the log
};

enum { UNDO_BATCH = 512, UNDO_AHEAD = 24 };

// Goes through the turns from the last. A batch holds plain turns only, or those of one `laps`.
struct rewind {
    const struct turns *turns;
    uint64_t log_left, ties_left, laps_left;
    word top[2];      // the band at the top of each side, in the turn that was undone last
    struct laps laps; // whose `turns` are still to come; for plain turns, one lap
    word regained;    // the winner's positions in the laps after the first; due before the batch
    struct progress progress;
    bool stopped;
    struct undo batch[UNDO_BATCH + UNDO_AHEAD]; // those past its size are stale, or zero
};

// It starts a stage, which reports the entries of the log.
#define rewind_start WORDED(rewind_start)
void rewind_start(struct rewind *rewind, const struct turns *turns, const char *stage,
                  struct team *team);

// Fills the batch, and returns its size: 0 at the end, or once `stopped`. It requests the first
// turns' states from memory.
#define rewind_next WORDED(rewind_next)
size_t rewind_next(struct rewind *rewind, const uint8_t *states, size_t size);

SPECIALIZED void undo_request(struct undo undo, const uint8_t *states, size_t size)
{
    record_request(states + undo.loser * size, size);
    record_request(states + undo.winner * size, size);
}

// Turn i of the batch. It requests the states for a later one, which arrive while this is undone.
SPECIALIZED struct undo rewind_take(const struct rewind *rewind, size_t i, const uint8_t *states,
                                    size_t size)
{
    undo_request(rewind->batch[i + UNDO_AHEAD], states, size);
    return rewind->batch[i];
}

// How a pass through the loser after a turn is made of passes from before it: one through the
// loser's own tower, and one through the winner for each lap. Starts count from the whole's time.
struct parts {
    bool winner_first; // in time
    word own_start, own_length;
    word laps_start, lap_length;
    word span; // of all the laps
};

// Takes the two bands' lengths back to what they were before the turn.
SPECIALIZED struct parts undo_lengths(struct undo undo, word laps, bool forward, word *loser_length,
                                      word *winner_length)
{
    bool winner_first = (undo.code & TURN_PREPENDS) != forward;
    word lap_length = *winner_length += undo.revived_length;
    word span = laps * lap_length;
    assert(span < *loser_length);
    word own_length = *loser_length -= span;
    return (struct parts){.winner_first = winner_first,
                          .own_start = word_if(winner_first, span),
                          .own_length = own_length,
                          .laps_start = word_if(!winner_first, own_length),
                          .lap_length = lap_length,
                          .span = span};
}

// Gives the winner back the positions that the loser took in turn i of the batch. Returns the
// winner's offset of the loser's first position, in the lap next to the loser's own tower.
SPECIALIZED word undo_widths(const struct rewind *rewind, size_t i, word loser_width,
                             word *winner_width)
{
    word base = *winner_width + word_if(i == 0, rewind->regained);
    *winner_width = base + loser_width;
    return base;
}

// The same offset in any lap, by their order in time. Each lap further away lies a period lower.
SPECIALIZED word lap_offset(struct laps laps, word lap, word base, bool winner_first)
{
    return base - (winner_first ? laps.count - 1 - lap : lap) * laps.period;
}

#endif
