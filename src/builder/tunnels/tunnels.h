// The first walk through the tunnels, which finds how long each is and where it arrives.
#ifndef BUILDER_TUNNELS_TUNNELS_H
#define BUILDER_TUNNELS_TUNNELS_H

#include "builder/tunnels/fingerprints.h"
#include "builder/tunnels/gates.h"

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

// Opens zeroed notes if they pay for these wide pieces. `step_bits` is 0, or see overrides.h. Free
// them even after a failure.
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

#endif
