// Goes through the rows in L order and follows their images across the rows of the move table.
//
// Under LF the table is in L order and each symbol's images follow each other in F. Under FL the
// table is in F order and all the images follow each other in L.
#ifndef LF_IMAGES_H
#define LF_IMAGES_H

#include "base/packed.h"
#include "index/move_table.h"
#include "input/run_array.h"

// What proving the BWT finds out about a string.
struct string_end {
    uint64_t marker; // the rank in L of the end marker before the string
    uint64_t length; // with its own end marker
};

struct images {
    struct run_array table; // the rows in the move table's order; under FL, a copy of its own
    bool forward;
    uint64_t *next_row; // under FL, the table row of each symbol's next row in L
    struct place *cursors;
};

// Free the images even after a failure.
bool images_start(struct images *images, const struct run_array *rows, const struct params *params,
                  struct error *error);
void images_free(struct images *images);

static inline uint64_t images_length(const struct images *images, uint64_t row)
{
    return run_array_get(&images->table, row).length;
}

static inline struct place *images_cursor(const struct images *images, uint64_t symbol)
{
    return &images->cursors[images->forward ? 0 : symbol];
}

// The place where the image of this symbol's next row starts.
static inline struct place images_next(const struct images *images, uint64_t symbol)
{
    struct place place = *images_cursor(images, symbol);
    for (uint64_t length; place.offset >= (length = images_length(images, place.row)); place.row++)
        place.offset -= length;
    return *images_cursor(images, symbol) = place;
}

// To be called for every row.
static inline void images_pass(const struct images *images, r2z_run row)
{
    images_cursor(images, row.symbol)->offset += row.length;
}

// Fills the move table and, under FL, the zeroed `l_order`. Each end marker leads to the start of
// the next string, and the last to the first, so that the table is one cycle through S.
bool images_fill_table(const struct run_array *rows, const struct params *params,
                       const struct string_end *ends, struct move_table *table,
                       struct packed *l_order, struct error *error);

#endif
