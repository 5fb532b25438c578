// LF on the gaps of the part that is not walked, the *host*. Gap x lies just before position x.
//
// If x of the host's suffixes are smaller than a string, a step by a symbol gives the number that
// are smaller than that symbol and the string.
#ifndef COMBINE_HOST_TABLE_H
#define COMBINE_HOST_TABLE_H

#include "lf/lf_table.h"

// It starts zeroed, and is freed even after a failure.
struct host_table {
    struct lf_table table; // its last row has a symbol of its own, and stands for the last gap

    // The rows of each symbol in turn, and where each symbol's start. After the last row of one
    // symbol comes the first of the next, as it does in their images.
    struct records by_symbol;
    struct field row;
    uint64_t *firsts;
};

// Frees the runs. Their symbols are below `sigma`.
bool host_table_build(struct host_table *host, struct run_array *runs, uint64_t n, uint64_t sigma,
                      struct team *team);

// The first row after this one with the symbol, or else the first of all with a greater symbol.
uint64_t host_next_row(const struct host_table *host, uint64_t row, uint64_t symbol);

// The gap is settled, and the result is not.
SPECIALIZED struct place host_step(const struct host_table *host, const struct lf_table *table,
                                   struct place gap, uint64_t symbol)
{
    if (UNLIKELY(lf_symbol(table, gap.row) != symbol))
        gap = (struct place){host_next_row(host, gap.row, symbol), 0};
    gap = lf_aim(table, gap);
    lf_request(table, gap.row);
    return gap;
}

void host_table_free(struct host_table *host);

// The search for further places at which a walk can start, where the strings' ends are too few.

// A suffix of the walked part whose gap in the host is known.
struct foothold {
    struct place place, gap; // both settled
    uint64_t search;
};

// It starts zeroed. Free both arrays even after a failure.
struct footholds {
    struct foothold *items; // those whose walks meet the same rows stand together
    struct place *places;   // theirs, in order; they are distinct
    uint64_t count;
    uint64_t abreast; // about so many stand together
};

// It sets the spare byte of each row of `walked` that has one. None is a string's end.
bool footholds_find(struct footholds *footholds, const struct lf_table *walked, uint64_t strings,
                    const struct host_table *host, struct team *team);

bool footholds_have(const struct footholds *footholds, struct place place);

#endif
