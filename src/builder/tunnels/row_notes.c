// Decides whether to take notes. They save a tenth of a build of bacteria or of source code.
#include "builder/tunnels/row_notes.h"

// The notes are held beside the induction. With fewer rows for each piece the two would pass the
// search's memory, which is the peak.
enum { ROWS_PER_NOTED_PIECE = 20, FEWEST_STEP_BITS = 7 };

bool row_notes_open(struct row_notes *notes, const struct pieces *pieces,
                    const struct lf_table *table, uint64_t sigma, unsigned step_bits,
                    struct error *error)
{
    uint64_t count = pieces->records.count;
    // Where the gates hold every position, there is no walk.
    if (sigma > MOST_NOTED_SYMBOLS || bits_for(count) > 32 - FEWEST_STEP_BITS ||
        pieces->positions == table->n ||
        (count > table->rows / ROWS_PER_NOTED_PIECE && step_bits == 0))
        return true;
    notes->piece_bits = step_bits > 0 ? 32 - step_bits : bits_for(count);
    assert(bits_for(count) <= notes->piece_bits);
    notes->symbol_bytes = (size_t)divide_up(sigma, 8);
    notes->symbols = memory_new(count, notes->symbol_bytes, error);
    return notes->symbols != NULL && MEMORY_NEW(notes->rows, table->rows, error);
}

void row_notes_free(struct row_notes *notes)
{
    memory_free(notes->rows);
    memory_free(notes->symbols);
    *notes = (struct row_notes){0};
}
