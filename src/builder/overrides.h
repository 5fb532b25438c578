// Choices that the builder makes by itself. Tests force them, so that short texts reach every case.
#ifndef BUILDER_OVERRIDES_H
#define BUILDER_OVERRIDES_H

#include <stdbool.h>
#include <stdint.h>

// Zero leaves a choice to the builder.
struct overrides {
    unsigned offset_bits; // of a row's length; lowered to what the format allows
    enum { TUNNELS_CHEAPER, TUNNELS_NARROW, TUNNELS_WIDE } tunnels; // for the paper's sections
    bool sets_depth;
    unsigned depth;
    uint64_t gate_spacing;   // the rows for each extra gate, or the positions for each narrow one
    uint64_t budget;         // of the induction's turns
    uint64_t segment;        // the turns that the checkpoints descend through at once
    unsigned note_step_bits; // if not 0, the first walk takes notes, with so many bits for a step
    unsigned word_bytes;     // the least
    bool folds_table;        // however few the pieces are
    bool all_threads;        // however little there is to do
};

#endif
