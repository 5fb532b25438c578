// Sorts and finds keys.
#include "base/keys.h"

#include <stdlib.h>

static int compare(const void *a, const void *b, void *fields)
{
    const uint64_t *left = a, *right = b;
    for (size_t i = 1; i < *(const size_t *)fields && *left == *right; i++)
        left++, right++;
    return (*left > *right) - (*left < *right);
}

void keys_sort_by(void *items, uint64_t count, size_t size, size_t fields)
{
    qsort_r(items, (size_t)count, size, compare, &fields);
}

uint64_t keys_sort(uint64_t *keys, uint64_t count)
{
    keys_sort_by(keys, count, sizeof *keys, 1);
    uint64_t kept = 0;
    for (uint64_t i = 0; i < count; i++)
        if (kept == 0 || keys[i] != keys[kept - 1])
            keys[kept++] = keys[i];
    return kept;
}

uint64_t keys_rank(const uint64_t *keys, uint64_t count, uint64_t key)
{
    uint64_t rank = 0;
    for (; count > 1; count -= count / 2)
        rank += keys[rank + count / 2] <= key ? count / 2 : 0;
    return rank;
}
