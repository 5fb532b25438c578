// What the walk has seen of one row: its open and close with their times, and its earliest time.
// Any number of threads enter steps at once, in any order.
#ifndef BUILDER_WALKS_ROW_VISIT_H
#define BUILDER_WALKS_ROW_VISIT_H

#include <sched.h>
#include <stdatomic.h>

#include "base/bits.h"
#include "base/threads.h"
#include "format/bounds.h"

enum { LOW_STAMP_BITS = 16 };
#define VISIT_LOCKED (UINT64_C(1) << 63)

// Half a cache line, all zeros until the row is walked. Its values only grow, so they are read
// without the lock: a stale one at worst makes a walk take the lock for nothing.
struct row_visit {
    shared_word row_end[2]; // open and close, above the low bits of their stamps
    shared_word lead;       // SYMBOLS_BOUND minus the earliest time, or VISIT_LOCKED
    uint32_t high_stamp[2]; // a stamp is a time plus one
};

static inline uint64_t row_visit_peek(const shared_word *word)
{
    return atomic_load_explicit(word, memory_order_relaxed);
}

static inline uint64_t row_visit_side(const struct row_visit *visit, size_t side)
{
    return row_visit_peek(&visit->row_end[side]) >> LOW_STAMP_BITS;
}

static inline uint64_t row_visit_stamp(const struct row_visit *visit, size_t side)
{
    return (uint64_t)visit->high_stamp[side] << LOW_STAMP_BITS |
           (row_visit_peek(&visit->row_end[side]) & low_mask(LOW_STAMP_BITS));
}

// SYMBOLS_BOUND if the row has not been walked, or is locked.
static inline uint64_t row_visit_earliest(const struct row_visit *visit)
{
    return SYMBOLS_BOUND - (row_visit_peek(&visit->lead) & ~VISIT_LOCKED);
}

static inline void row_visit_widen(struct row_visit *visit, size_t side, uint64_t row_end,
                                   uint64_t stamp)
{
    uint64_t old = row_visit_peek(&visit->row_end[side]);
    uint64_t wider = 0 - (uint64_t)(row_end > old >> LOW_STAMP_BITS);
    uint64_t new = row_end << LOW_STAMP_BITS | (stamp & low_mask(LOW_STAMP_BITS));
    atomic_store_explicit(&visit->row_end[side], (new &wider) | (old & ~wider),
                          memory_order_relaxed);
    visit->high_stamp[side] =
        (uint32_t)((stamp >> LOW_STAMP_BITS & wider) | (visit->high_stamp[side] & ~wider));
}

// Returns whether the row had not been walked before.
static inline bool row_visit_enter(struct row_visit *visit, uint64_t open, uint64_t close,
                                   uint64_t time)
{
    uint64_t lead;
    while ((lead = atomic_exchange_explicit(&visit->lead, VISIT_LOCKED, memory_order_acquire)) ==
           VISIT_LOCKED)
        sched_yield();
    row_visit_widen(visit, 0, open, time + 1);
    row_visit_widen(visit, 1, close, time + 1);
    atomic_store_explicit(&visit->lead, max_u64(lead, SYMBOLS_BOUND - time), memory_order_release);
    return lead == 0;
}

#endif
