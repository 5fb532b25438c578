// Checked allocation. Everything that these return is released with memory_free().
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include "base/error.h"

// Zeroed room for count items, on huge pages where it is large; null, with the error set, if not.
void *memory_new(uint64_t count, size_t size, struct error *error);

// The same for `items` to point to, as a condition.
#define MEMORY_NEW(items, count, error)                                                            \
    (((items) = memory_new(count, sizeof *(items), error)) != NULL)

// The same room, with a copy of the items.
void *memory_copy(const void *items, uint64_t count, size_t size, struct error *error);

// Zeroed room whose `items` start at a multiple of `alignment`; `block` is what is freed.
struct aligned {
    void *items, *block;
};
struct aligned memory_new_aligned(uint64_t count, size_t size, size_t alignment,
                                  struct error *error);

// Gives the block whose pointer is at `pointer` room for at least count items, and may move it. New
// room is not zeroed. After a failure the block is as it was.
bool memory_grow(void *pointer, uint64_t *capacity, uint64_t count, size_t size,
                 struct error *error);
#define MEMORY_GROW(items, capacity, count, error)                                                 \
    memory_grow(&(items), &(capacity), count, sizeof *(items), error)

// Appends the last argument to the `items` of a structure that also has their `count` and
// `capacity`.
#define MEMORY_APPEND(list, items, error, ...)                                                     \
    (MEMORY_GROW((list)->items, (list)->capacity, (list)->count + 1, error) &&                     \
     ((list)->items[(list)->count++] = (__VA_ARGS__), true))

// Frees each of its arguments, any of which may be null.
#define memory_free(...)                                                                           \
    memory_free_each((void *[]){__VA_ARGS__}, sizeof((void *[]){__VA_ARGS__}) / sizeof(void *))
void memory_free_each(void *const *blocks, size_t count);

// Gives back what lies after a block's first `size` bytes, such as the rest of a huge page.
void memory_trim(void *block, size_t size);

// Returns the whole pages in a part of a block to the system. Their content is lost.
void memory_give_back(void *first, void *end);

#endif
