// Sorting and finding the 64-bit numbers that stand for symbols.
#ifndef BASE_KEYS_H
#define BASE_KEYS_H

#include <stddef.h>
#include <stdint.h>

// Sorts structures by their first `fields` members, which are 64-bit numbers.
void keys_sort_by(void *items, uint64_t count, size_t size, size_t fields);

// Sorts the keys and drops the repeats; returns how many are left.
uint64_t keys_sort(uint64_t *keys, uint64_t count);

// The index of the last of the sorted keys that is at most this one, or else 0.
uint64_t keys_rank(const uint64_t *keys, uint64_t count, uint64_t key);

#endif
