// The walks through the tunnels. The first finds how long each is and where it arrives.
#ifndef BUILDER_TUNNELS_TUNNELS_H
#define BUILDER_TUNNELS_TUNNELS_H

#include "builder/tunnels/fingerprints.h"
#include "builder/tunnels/gates.h"
#include "lf/lanes.h"

// What the first walk notes of the rows, so that the samples need no second one.

enum { NOTE_HEAD, NOTE_END };
enum { MOST_NOTED_SYMBOLS = 256 };

// A note names a tunnel and a step of it: the piece's number, with the step above it. A step that
// does not fit spoils the note, and its tunnel has to be walked again.
struct row_notes {
    uint32_t (*rows)[2]; // the step that passes each row's head, and its end; null without notes
    unsigned piece_bits;
    uint8_t *symbols; // for each piece, a bit for each symbol that its tunnel passes
    size_t symbol_bytes;
};

// Opens zeroed notes if they pay for these wide pieces. `step_bits` is 0, or see `struct
// overrides`. Free them even after a failure.
bool row_notes_open(struct row_notes *notes, const struct pieces *pieces,
                    const struct lf_table *table, uint64_t sigma, unsigned step_bits,
                    struct error *error);
void row_notes_free(struct row_notes *notes);

SPECIALIZED uint32_t row_note(const struct row_notes *notes, uint64_t piece, uint64_t step)
{
    return (uint32_t)(step << notes->piece_bits | piece);
}

static inline bool row_notes_hold(const struct row_notes *notes, uint64_t steps)
{
    return (steps - 1) >> (32 - notes->piece_bits) == 0;
}

// The tunnels as an interval exchange: LF induced on the gates, whose positions are numbered gate
// by gate. The strings' starts come first, in order.
struct exchange {
    struct records records;     // for each piece
    struct field position;      // its first in the BWT; absent if the gates hold every position
    struct field from, to;      // the numbers of that position, and of the one at which it arrives
    struct fingerprint *prints; // of what LF reads along each tunnel, if they are taken
};

// Also sets the pieces' lengths, and fills the notes if they are open. It takes fingerprints unless
// those `of_symbol` are null. Free the exchange even after a failure.
bool tunnels_walk(struct exchange *exchange, const struct row_notes *notes,
                  const struct fingerprint *of_symbol, struct pieces *pieces,
                  const struct lf_table *table, const struct params *params, struct team *team);
void exchange_free(struct exchange *exchange);

// What every walk through the tunnels needs.

enum { PIECES_PER_CLAIM = 64 };

// It follows the piece's first position.
SPECIALIZED struct lane lane_enter(const struct lf_table *table, const struct pieces *pieces,
                                   uint64_t piece)
{
    struct place place = piece_place(pieces, piece);
    lf_request(table, place.row);
    return (struct lane){place, piece_length(pieces, piece)};
}

// A position's time rises by 1 with each step of LF, or in a forward index falls by 1. The time of
// a pass through a tunnel is its least. This is what the first step adds to that.
SPECIALIZED uint64_t lane_first_delay(struct lane lane, bool forward)
{
    return forward ? lane.left - 1 : 0;
}

// What each further step adds, modulo 2^64.
SPECIALIZED uint64_t lane_tick(bool forward)
{
    return forward ? UINT64_MAX : 1;
}

// Runs `work` on the threads, with a walk for each piece. Its context starts with `walk`.
static inline bool walk_pieces(struct walk *walk, const struct lf_table *table,
                               const struct pieces *pieces, const char *name, struct team *team,
                               team_work *work)
{
    *walk = (struct walk){table, .pieces = pieces, .count = pieces->records.count,
                          .per_claim = PIECES_PER_CLAIM};
    team_begin(team, name, walk->count);
    return walk_run(walk, pieces_are_narrow(pieces) ? table->n : table->rows, team, work);
}

// *word = max(*word, value), whatever other threads do. Most calls change nothing.
SPECIALIZED void shared_raise(shared_word *word, uint64_t value)
{
    uint64_t old = atomic_load_explicit(word, memory_order_relaxed);
    while (value > old && !atomic_compare_exchange_weak_explicit(
                              word, &old, value, memory_order_relaxed, memory_order_relaxed))
        continue;
}

// The least of some times, kept as the greatest complement so that it starts as a zero.
SPECIALIZED void earliest_note(shared_word *earliest, uint64_t time)
{
    shared_raise(earliest, ~time);
}

static inline uint64_t earliest_time(const shared_word *earliest)
{
    return ~atomic_load_explicit(earliest, memory_order_relaxed);
}

#endif
