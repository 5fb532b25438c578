// The LCPs below some depth, by breadth-first search. spec/induction.md defines the terms.
#ifndef BUILDER_TUNNELS_SHORT_LCPS_H
#define BUILDER_TUNNELS_SHORT_LCPS_H

#include "index/bit_codes.h"
#include "lf/lf_table.h"

enum { MOST_DEPTH = 254 };

// What the search knows of the seam above a row's head. The row's spare byte holds that, and the
// LCP of a short seam. Only the following functions read or write it.
enum head_state {
    HEAD_SHORT,
    HEAD_LONG, // and the row's ray has started
    HEAD_WAITS // it is long, and the row's ray has not
};

SPECIALIZED enum head_state head_state(const uint8_t *head)
{
    return (enum head_state)(max_u64(*head, MOST_DEPTH - 1) - (MOST_DEPTH - 1));
}

SPECIALIZED uint64_t head_short_lcp(const uint8_t *head)
{
    assert(head_state(head) == HEAD_SHORT);
    return *head;
}

// It keeps a greater LCP as MOST_DEPTH - 1.
SPECIALIZED void head_set_short(uint8_t *head, uint64_t lcp)
{
    *head = (uint8_t)min_u64(lcp, MOST_DEPTH - 1);
}

SPECIALIZED void head_set_long(uint8_t *head, bool waits)
{
    *head = (uint8_t)(MOST_DEPTH + waits);
}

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
    bool thrifty; // it stops sooner once it does not pay
};

// Also sets the state of each head. Free the result even after a failure.
bool short_lcps_find(struct short_lcps *lcps, const struct lf_table *table,
                     const struct params *params, struct depth_limit limit, struct team *team);
void short_lcps_free(struct short_lcps *lcps);

// Searches to the end, in time that follows n, and keeps no level. It puts the LCP above each row's
// head into that row's record, and spoils the heads' short LCPs.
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
