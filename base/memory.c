// Checked allocation. Small blocks come from the C library's heap. Large ones are anonymous
// mappings, since only those are sure to be zero without being touched, whoever provides malloc.
#include "base/memory.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/bits.h"

enum { HUGE_PAGE = 2 << 20, LARGE_BLOCK = 384 << 10 };

// It stands just before every block.
struct origin {
    _Alignas(max_align_t) void *mapping; // null for a block of the heap
    size_t mapped;
};

static void *refuse(uint64_t count, size_t size, struct error *error)
{
    error_set(error, R2Z_CAUSE_OTHER, R2Z_MEMORY, NULL,
              "out of memory: %.0f more bytes were needed", (double)count * (double)size);
    return NULL;
}

static struct origin *origin_of(void *block)
{
    return block != NULL ? (struct origin *)block - 1 : NULL;
}

// A fault on a huge page costs about as much as a few dozen on small ones, of which it saves 512.
// So the block starts on one, and ends on one unless little of that would be used.
static void *new_large(size_t size)
{
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    size_t unit = size % HUGE_PAGE >= LARGE_BLOCK ? HUGE_PAGE : page;
    size = (size_t)divide_up(size, unit) * unit;
    uint8_t *mapping =
        mmap(NULL, size + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapping == MAP_FAILED)
        return NULL;
    // Of the rest, which counts against `ulimit -v`, only a page for the origin stays.
    size_t lead = HUGE_PAGE - (uintptr_t)mapping % HUGE_PAGE;
    uint8_t *block = mapping + lead;
    if (lead > page)
        munmap(mapping, lead - page);
    if (lead < HUGE_PAGE)
        munmap(block + size, HUGE_PAGE - lead);
    if (size >= HUGE_PAGE)
        (void)madvise(block, size, MADV_HUGEPAGE);
    *origin_of(block) = (struct origin){block - page, page + size};
    return block;
}

static void *after_origin(struct origin *origin)
{
    if (origin == NULL)
        return NULL;
    *origin = (struct origin){NULL, 0};
    return origin + 1;
}

void *memory_new(uint64_t count, size_t size, struct error *error)
{
    if (count > (PTRDIFF_MAX - (size_t)2 * HUGE_PAGE) / size)
        return refuse(count, size, error);
    size_t bytes = (size_t)count * size;
    void *block = bytes >= LARGE_BLOCK ? new_large(bytes)
                                       : after_origin(calloc(1, sizeof(struct origin) + bytes));
    return block != NULL ? block : refuse(count, size, error);
}

void *memory_copy(const void *items, uint64_t count, size_t size, struct error *error)
{
    void *block = memory_new(count, size, error);
    return block != NULL ? memcpy(block, items, (size_t)count * size) : NULL;
}

void memory_free_each(void *const *blocks, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct origin *origin = origin_of(blocks[i]);
        if (origin != NULL && origin->mapping != NULL)
            munmap(origin->mapping, origin->mapped);
        else
            free(origin);
    }
}

void memory_trim(void *block, size_t size)
{
    struct origin *origin = origin_of(block);
    if (origin == NULL || origin->mapping == NULL)
        return;
    size_t page = (size_t)sysconf(_SC_PAGESIZE), kept = page + (size_t)divide_up(size, page) * page;
    if (kept < origin->mapped)
        memory_give_back((uint8_t *)origin->mapping + kept,
                         (uint8_t *)origin->mapping + origin->mapped);
    // The system would otherwise join what is left into a huge page again.
    (void)madvise(block, origin->mapped - page, MADV_NOHUGEPAGE);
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

// The pages of a mapping are moved, which spares copying them and clearing new ones.
static void *move_large(uint8_t *block, size_t size, size_t new_size)
{
    uint8_t *moved = new_large(new_size);
    if (moved == NULL || block == NULL)
        return moved;
    struct origin *old = origin_of(block), *grown = origin_of(moved);
    if (old->mapping == NULL) {
        memcpy(moved, block, size);
        memory_free(block);
        return moved;
    }
    // Of the block that goes, only the origin's page is still ours: even a call that fails may have
    // unmapped the rest, and another thread may have got those addresses.
    size_t page = (size_t)(block - (uint8_t *)old->mapping);
    bool ok = mremap(block, old->mapped - page, grown->mapped - page, MREMAP_MAYMOVE | MREMAP_FIXED,
                     moved) != MAP_FAILED;
    munmap(ok ? old->mapping : grown->mapping, page);
    if (ok)
        (void)madvise(moved, grown->mapped - page, MADV_HUGEPAGE);
    return ok ? moved : NULL;
}

bool memory_grow(void *pointer, uint64_t *capacity, uint64_t count, size_t size,
                 struct error *error)
{
    void *block;
    memcpy(&block, pointer, sizeof block);
    if (block != NULL && count <= *capacity)
        return true;
    if (count > PTRDIFF_MAX / size / 2)
        return refuse(count, size, error);
    count += count / 2 + 16;
    // Each thread has arrays that grow, and a huge page for each would add up.
    bool large = count * size >= HUGE_PAGE || (block != NULL && origin_of(block)->mapping);
    if (large)
        count = divide_up(count * size, HUGE_PAGE) * HUGE_PAGE / size;
    size_t bytes = (size_t)count * size;
    void *moved = large ? move_large(block, block == NULL ? 0 : (size_t)*capacity * size, bytes)
                        : after_origin(realloc(origin_of(block), sizeof(struct origin) + bytes));
    if (moved == NULL)
        return refuse(count, size, error);
    *capacity = count;
    memcpy(pointer, &moved, sizeof moved);
    return true;
}
