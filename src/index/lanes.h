// Many walks over the move table that are interleaved, so that their memory accesses overlap.
//
// In a tick a walk looks at its row. If its offset lies inside, it steps; if not, it goes on to
// the next row. That needs no branch, so a round of ticks runs in three loops: load every lane's
// row, compute on vectors, and request the next rows. Plain loads beat gather instructions here.
#ifndef INDEX_LANES_H
#define INDEX_LANES_H

#include <stdatomic.h>

#include "base/threads.h"
#include "index/move_table.h"

// Compiles a function for wider vectors too; the loader picks what the processor has.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_THREAD__)
#define VECTORIZED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define VECTORIZED
#endif

enum { LANES = 128, BLOCK_LANES = 8 };

typedef uint64_t lane_vector __attribute__((vector_size(8 * BLOCK_LANES)));

union lane_array {
    lane_vector block[LANES / BLOCK_LANES];
    uint64_t lane[LANES];
};

// For numbers below 2^63, as 1 or 0. The oldest vector units cannot compare 64-bit numbers.
#define LANES_LESS(a, b) (((a) - (b)) >> 63)
#define LANES_EQUAL(a, b) ((((a) ^ (b)) - 1) >> 63)

// A number in every lane of a block. Make it before a loop: without AVX-512, gcc spreads a number
// through memory wherever it meets a vector, which takes several times as long as the rest of a
// tick.
static inline void lanes_spread(lane_vector *vector, uint64_t number)
{
    for (size_t i = 0; i < BLOCK_LANES; i++)
        (*vector)[i] = number;
}

struct lanes {
    size_t count;
    lane_vector offset_mask, symbol_mask, table_rows;
    union lane_array row, offset;
    union lane_array clock;    // counts the steps
    union lane_array stop;     // the clock's value at which the lane is next due
    union lane_array tag;      // the user's
    union lane_array live;     // all ones, or 0 in the last block's unused lanes
    union lane_array words[2]; // the rows, as loaded
};

// A round in progress, and what its current block of lanes saw before it moved. It starts zeroed.
struct round {
    size_t blocks_done;
    size_t block;
    lane_vector row, offset, length, symbol, clock;
    lane_vector stepped; // 1 or 0, as is the next
    lane_vector due;     // it stepped with its clock at its stop
    // Of all the blocks so far.
    lane_vector any_due;
    lane_vector any_lost; // a lane left the table, which a true one cannot cause
};

static inline void lanes_open(struct lanes *lanes, const struct move_table *table)
{
    *lanes = (struct lanes){0};
    lanes_spread(&lanes->offset_mask, table->offset_mask);
    lanes_spread(&lanes->symbol_mask, table->symbol_mask);
    lanes_spread(&lanes->table_rows, table->rows);
}

// Sets a lane, or with i == count adds one. The place's row is in the table.
static inline void lanes_set(struct lanes *lanes, size_t i, struct place place, uint64_t clock,
                             uint64_t stop, uint64_t tag)
{
    lanes->row.lane[i] = place.row;
    lanes->offset.lane[i] = place.offset;
    lanes->clock.lane[i] = clock;
    lanes->stop.lane[i] = stop;
    lanes->tag.lane[i] = tag;
    lanes->live.lane[i] = UINT64_MAX;
    lanes->count += i == lanes->count;
}

// The last lane takes its place.
static inline void lanes_remove(struct lanes *lanes, size_t i)
{
    size_t last = lanes->count - 1;
    lanes_set(lanes, i, (struct place){lanes->row.lane[last], lanes->offset.lane[last]},
              lanes->clock.lane[last], lanes->stop.lane[last], lanes->tag.lane[last]);
    lanes->row.lane[last] = lanes->live.lane[last] = 0;
    lanes->count = last;
}

SPECIALIZED void lanes_load(struct lanes *lanes, const struct move_table *table, bool one_word)
{
    for (size_t first = 0, count = lanes->count; first < count; first += BLOCK_LANES) {
#pragma GCC unroll 8
        for (size_t i = 0; i < BLOCK_LANES; i++) {
            const uint8_t *at = table_address(table, lanes->row.lane[first + i], one_word);
            lanes->words[0].lane[first + i] = load_le(at, 8);
            if (!one_word && table->two_words)
                lanes->words[1].lane[first + i] = load_le(at + 8, 8);
        }
    }
}

SPECIALIZED void lanes_turn(struct lanes *lanes, const struct move_table *table, size_t block,
                            bool one_word, struct round *round)
{
    bool two_words = !one_word && table->two_words;
    lane_vector word = lanes->words[0].block[block];
    lane_vector rest = word >> table->offset_bits;
    lane_vector to_offset = rest;
    lane_vector to_row;
    if (two_words) {
        to_offset = lanes->words[1].block[block];
        to_row = to_offset >> table->offset_bits;
    } else {
        to_row = word >> table->row_shift;
        rest >>= table->offset_bits;
    }
    lane_vector live = lanes->live.block[block];
    lane_vector here = round->row = lanes->row.block[block];
    lane_vector offset = round->offset = lanes->offset.block[block];
    lane_vector length = round->length = word & lanes->offset_mask;
    lane_vector clock = round->clock = lanes->clock.block[block];
    lane_vector stepped = round->stepped = LANES_LESS(offset, length) & live;
    round->symbol = rest & lanes->symbol_mask;
    round->any_due |= round->due = LANES_EQUAL(clock, lanes->stop.block[block]) & stepped;

    lane_vector steps = -stepped;
    lane_vector row = ((to_row & steps) | ((here + 1) & ~steps)) & live;
    lane_vector inside = LANES_LESS(row, lanes->table_rows);
    round->any_lost |= inside ^ 1;
    lanes->row.block[block] = row & -inside;
    lanes->offset.block[block] =
        offset + (to_offset & lanes->offset_mask & steps) - (length & ~steps);
    lanes->clock.block[block] = clock + stepped;
}

SPECIALIZED void lanes_request(const struct lanes *lanes, const struct move_table *table, size_t i,
                               bool one_word)
{
    __builtin_prefetch(table_address(table, lanes->row.lane[i], one_word));
}

// Gives the next block of lanes its tick. False once all have had theirs, which ends the round.
SPECIALIZED bool lanes_round(struct lanes *lanes, const struct move_table *table, bool one_word,
                             struct round *round)
{
    if (round->blocks_done == 0)
        lanes_load(lanes, table, one_word);
    if (round->blocks_done * BLOCK_LANES < lanes->count) {
        round->block = round->blocks_done++;
        lanes_turn(lanes, table, round->block, one_word, round);
        return true;
    }
    for (size_t first = 0; first < round->blocks_done * BLOCK_LANES; first += BLOCK_LANES)
#pragma GCC unroll 8
        for (size_t i = first; i < first + BLOCK_LANES; i++)
            lanes_request(lanes, table, i, one_word);
    return false;
}

SPECIALIZED bool lanes_any(const lane_vector *flags)
{
    uint64_t any = 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < BLOCK_LANES; i++)
        any |= (*flags)[i];
    return any != 0;
}

#endif
