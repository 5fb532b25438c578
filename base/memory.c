// Checked allocation.
#include "base/memory.h"

#include <inttypes.h>
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/bits.h"

enum { HUGE_PAGE = 2 << 20, LARGE_BLOCK = 384 << 10 };

static void *refuse(uint64_t count, size_t size, struct error *error)
{
    error_set(error, ERROR_MEMORY, NULL, "out of memory: %.0f more bytes were needed",
              (double)count * (double)size);
    return NULL;
}

// A fault on a huge page costs about as much as a few dozen on small ones, of which it saves 512.
// So the block starts on one, and ends on one unless little of that would be used.
static void *new_large(size_t size)
{
    size_t unit = size % HUGE_PAGE >= LARGE_BLOCK ? HUGE_PAGE : (size_t)sysconf(_SC_PAGESIZE);
    size = (size_t)divide_up(size, unit) * unit;
    void *block;
    if (posix_memalign(&block, HUGE_PAGE, size) != 0)
        return NULL;
    if (size >= HUGE_PAGE)
        (void)madvise(block, size, MADV_HUGEPAGE);
    // This zeroes the pages without touching them.
    if (madvise(block, size, MADV_DONTNEED) != 0)
        memset(block, 0, size);
    return block;
}

void *memory_new(uint64_t count, size_t size, struct error *error)
{
    if (count > (PTRDIFF_MAX - HUGE_PAGE) / size)
        return refuse(count, size, error);
    void *block = count * size >= LARGE_BLOCK ? new_large((size_t)count * size)
                                              : calloc(count > 0 ? (size_t)count : 1, size);
    return block != NULL ? block : refuse(count, size, error);
}

void memory_trim(uint64_t size)
{
    if (size >= LARGE_BLOCK)
        malloc_trim(0);
}

void memory_give_back(void *first, void *end)
{
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    size_t size = (size_t)((uint8_t *)end - (uint8_t *)first);
    size_t lead = -(uintptr_t)first % page;
    if (size > lead)
        (void)madvise((uint8_t *)first + lead, (size - lead) / page * page, MADV_DONTNEED);
}

struct aligned memory_new_aligned(uint64_t count, size_t size, size_t alignment,
                                  struct error *error)
{
    uint8_t *block = memory_new(count + (alignment + size - 1) / size, size, error);
    return (struct aligned){block == NULL ? NULL : block + -(uintptr_t)block % alignment, block};
}

// realloc would split the huge pages, and every later pass over the block would pay for that. The
// old pages go back as they are copied, so the content is never held twice.
static void *move_large(uint8_t *block, size_t size, size_t new_size)
{
    uint8_t *moved = new_large(new_size);
    if (moved == NULL)
        return NULL;
    for (size_t done = 0, part; done < size; done += part) {
        part = (size_t)min_u64(size - done, HUGE_PAGE);
        memcpy(moved + done, block + done, part);
        memory_give_back(block + done, block + done + part);
    }
    free(block);
    return moved;
}

void *memory_grow(void *block, uint64_t *capacity, uint64_t count, size_t size, struct error *error)
{
    if (block != NULL && count <= *capacity)
        return block;
    if (count > PTRDIFF_MAX / size / 2)
        return refuse(count, size, error);
    count += count / 2 + 16;
    bool large = count * size >= LARGE_BLOCK;
    if (large)
        count = divide_up(count * size, HUGE_PAGE) * HUGE_PAGE / size;
    void *moved = large ? move_large(block, block == NULL ? 0 : (size_t)*capacity * size,
                                     (size_t)count * size)
                        : realloc(block, (size_t)count * size);
    if (moved == NULL)
        return refuse(count, size, error);
    *capacity = count;
    return moved;
}
