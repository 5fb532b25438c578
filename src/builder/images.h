// Goes through the rows in L order and follows their images across the rows of the move table.
//
// Under LF the table is in L order and each symbol's images follow each other in F. Under FL the
// table is in F order and all the images follow each other in L.
#ifndef BUILDER_IMAGES_H
#define BUILDER_IMAGES_H

#include "index/move_table.h"

// Pieces of runs in L order, with ranks as symbols. Each end marker is a piece of its own.
struct row_list {
    r2z_run *items;
    uint64_t count, capacity;
};

// What proving the BWT finds out about a string.
struct string_end {
    uint64_t marker; // the rank in L of the end marker before the string
    uint64_t length; // with its own end marker
};

struct images {
    const r2z_run *table; // the rows in the move table's order
    r2z_run *in_f_order;  // under FL, that array
    uint64_t *next_row;   // under FL, the table row of each symbol's next piece
    struct place *cursors;
};

// Free the images even after a failure.
bool images_start(struct images *images, const struct row_list *list, const struct params *params,
                  struct error *error);
void images_free(struct images *images);

static inline struct place *images_cursor(const struct images *images, uint64_t symbol)
{
    return &images->cursors[images->in_f_order != NULL ? 0 : symbol];
}

// The place where the image of this symbol's next piece starts.
static inline struct place images_next(const struct images *images, uint64_t symbol)
{
    struct place place = *images_cursor(images, symbol);
    while (place.offset >= images->table[place.row].length)
        place.offset -= images->table[place.row++].length;
    return *images_cursor(images, symbol) = place;
}

// To be called for every piece.
static inline void images_pass(const struct images *images, r2z_run piece)
{
    images_cursor(images, piece.symbol)->offset += piece.length;
}

// Fills the move table and, under FL, the table row of each piece. The end markers map to their
// own ranks in F and L.
bool images_fill_table(const struct row_list *list, const struct params *params,
                       struct move_table *table, uint64_t *l_order, struct error *error);

// Points each end marker at the start of the next string, and the last at the first, so that the
// table is one cycle through S.
bool images_tie_markers(struct move_table *table, const struct params *params,
                        const struct string_end *ends, uint64_t *l_order, struct error *error);

#endif
