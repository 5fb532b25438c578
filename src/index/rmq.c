// Range minimum queries: the builder and the query.
#include "index/rmq.h"

enum { FAN = 16 };

// Only whole blocks and whole superblocks have entries. Level k of the sparse table holds, for each
// superblock, the minimum of the 2^k superblocks from it on, or of all that are left.
static uint64_t level_start(uint64_t count, unsigned level)
{
    return count / FAN + level * (count / FAN / FAN);
}

uint64_t rmq_count(uint64_t count)
{
    return level_start(count, bits_for(count / FAN / FAN));
}

static uint64_t scan(const struct packed *array, uint64_t from, uint64_t to)
{
    uint64_t least = UINT64_MAX;
    for (; from < to; from++)
        least = min_u64(least, packed_get(array, from));
    return least;
}

void rmq_build(const struct packed *values, struct packed *rmq)
{
    uint64_t blocks = values->count / FAN;
    uint64_t superblocks = blocks / FAN;
    for (uint64_t i = 0; i < blocks; i++)
        packed_put(rmq, i, scan(values, i * FAN, (i + 1) * FAN));
    for (uint64_t i = 0; i < superblocks; i++)
        packed_put(rmq, blocks + i, scan(rmq, i * FAN, (i + 1) * FAN));
    for (unsigned level = 1; level < bits_for(superblocks); level++) {
        uint64_t below = level_start(values->count, level - 1);
        for (uint64_t i = 0; i < superblocks; i++) {
            uint64_t other = min_u64(i + (UINT64_C(1) << (level - 1)), superblocks - 1);
            packed_put(rmq, below + superblocks + i,
                       min_u64(packed_get(rmq, below + i), packed_get(rmq, below + other)));
        }
    }
}

// Scans the ends of the range that fill no whole unit of the next level, and moves up to it.
static uint64_t trim(const struct packed *array, uint64_t *from, uint64_t *to)
{
    uint64_t first = divide_up(*from, FAN);
    uint64_t last = *to / FAN;
    uint64_t least = first >= last
                         ? scan(array, *from, *to)
                         : min_u64(scan(array, *from, first * FAN), scan(array, last * FAN, *to));
    *from = first;
    *to = last;
    return least;
}

uint64_t rmq_min(const struct packed *values, const struct packed *rmq, uint64_t from, uint64_t to)
{
    uint64_t least = trim(values, &from, &to);
    least = min_u64(least, trim(rmq, &from, &to));
    if (from >= to)
        return least;
    unsigned level = bits_for((to - from) / 2);
    uint64_t start = level_start(values->count, level);
    least = min_u64(least, packed_get(rmq, start + from));
    return min_u64(least, packed_get(rmq, start + to - (UINT64_C(1) << level)));
}
