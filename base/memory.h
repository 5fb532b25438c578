// Checked allocation. Everything that these return is released with memory_free().
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include "base/error.h"

// Zeroed room for count items, on huge pages where it is large; null, with the error set, if not.
void *memory_new(uint64_t count, size_t size, struct error *error);

// The same room, with a copy of the items.
void *memory_copy(const void *items, uint64_t count, size_t size, struct error *error);

// Zeroed room whose `items` start at a multiple of `alignment`; `block` is what is freed.
struct aligned {
    void *items, *block;
};
struct aligned memory_new_aligned(uint64_t count, size_t size, size_t alignment,
                                  struct error *error);

// The block, moved if need be, with room for at least count items; new room is not zeroed.
// On failure it returns null and the old block stays valid.
void *memory_grow(void *block, uint64_t *capacity, uint64_t count, size_t size,
                  struct error *error);

// Accepts null.
void memory_free(void *block);

// Gives back what lies after a block's first `size` bytes, such as the rest of a huge page.
void memory_trim(void *block, size_t size);

// Returns the whole pages in a part of a block to the system. Their content is lost.
void memory_give_back(void *first, void *end);

#endif
