// The LCPs below some depth, by breadth-first search. spec/induction.md defines the terms.
#ifndef BUILDER_TUNNELS_SHORT_LCPS_H
#define BUILDER_TUNNELS_SHORT_LCPS_H

#include "index/bit_codes.h"
#include "lf/lf_table.h"

// A row's `head_lcp` is the LCP above its head, if that is short, or else one of these.
enum {
    HEAD_LONG = 254, // and the row's ray has started
    HEAD_WAITS,      // and it has not
    MOST_DEPTH = HEAD_LONG
};

// Places, which need not be settled.
struct places {
    struct records records;
    struct field row, offset;
};

SPECIALIZED struct place places_get(const struct places *places, uint64_t i)
{
    const uint8_t *record = record_at(&places->records, i);
    return (struct place){field_get(record, places->row), field_get(record, places->offset)};
}

SPECIALIZED void places_put(const struct places *places, uint64_t i, struct place place)
{
    uint8_t *record = record_at(&places->records, i);
    field_put(record, places->row, place.row);
    field_put(record, places->offset, place.offset);
}

// Seams inside rows, each as two counted numbers: how many rows it lies after the one before in its
// block, and its offset.
struct seam_list {
    uint8_t *bytes;
    uint64_t bits, capacity;
    struct seam_block {
        uint64_t first_row, last_row;
        uint64_t bit, count; // where it starts, and its seams: at most SEAMS_PER_BLOCK
    } * blocks;
    uint64_t block_count, block_capacity;
};

enum { SEAMS_PER_BLOCK = 256 };

struct short_lcps {
    uint64_t depth;
    struct places frontier;  // the seams whose LCP is the depth
    struct seam_list *inner; // together these hold every short seam that is not above a head
    unsigned lists;
};

// How far a search goes.
struct depth_limit {
    unsigned most;
    bool while_it_pays; // it may stop sooner
};

// Also sets the table's `head_lcp`. Free the result even after a failure.
bool short_lcps_find(struct short_lcps *lcps, const struct lf_table *table,
                     const struct params *params, struct depth_limit limit, struct team *team);
void short_lcps_free(struct short_lcps *lcps);

// Searches to the end, in time that follows n, and keeps no level. It puts the LCP above each row's
// head into that row's record, and spoils the table's `head_lcp`.
bool short_lcps_find_all(const struct records *rows, struct field lcp, const struct lf_table *table,
                         const struct params *params, struct team *team);

// Replaces a seam by the one at `bit`. Before a block's first, it is in the block's first row.
SPECIALIZED void seam_list_read(const uint8_t *bytes, uint64_t *bit, struct place *seam)
{
    unsigned sizes = (unsigned)bits_take(bytes, bit, 2 * LENGTH_BITS);
    seam->row += bits_take_digits(bytes, bit, sizes % 64);
    seam->offset = bits_take_digits(bytes, bit, sizes / 64);
}

#endif
