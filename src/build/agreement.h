// What all the inputs of a collection must have in common. The first index decides it.
#ifndef BUILD_AGREEMENT_H
#define BUILD_AGREEMENT_H

#include "combine/bwt_part.h"

struct agreement {
    r2z_build_options *options; // whose `forward` and `both_strands` it sets
    enum { AGREED_NOTHING, AGREED_BY_SEQUENCES, AGREED_BY_INDEX } state;
    r2z_direction direction;
    uint64_t marker;
    struct symbol_order order;
    enum { ORDER_OPEN, ORDER_GUESSED, ORDER_FIXED } order_state;
    uint64_t order_symbols; // that the index which gave the order has
};

struct agreement agreement_open(r2z_build_options *options);

// For each index, before any input is read if it can be. Refuses one that disagrees with the
// options or with an earlier one.
bool agreement_admit(struct agreement *agreement, const r2z_index *index, bool is_alone,
                     struct error *error);

// Before sequences are read, or an index's runs. From then on nothing changes.
void agreement_fix(struct agreement *agreement);

// Refuses an index whose symbols do not sort in the agreed order, or hold the agreed marker.
bool agreement_check_symbols(const struct agreement *agreement, const r2z_index *index,
                             struct error *error);

#endif
