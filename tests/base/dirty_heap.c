// Runs the product on a heap that does no more than the C library promises. Its blocks come back
// dirty, and lie on shared pages, which keep their content when they are given back to the system.
#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "base/memory.h"
#include "tests/support/harness.h"
#include "tests/support/wrap.h"

// The heap only grows. A block's size stands just before it.
enum { HEAP_BYTES = 1 << 29, LEAST_ALIGNMENT = 16 };
static uint8_t *heap;
static _Atomic size_t used;

static bool is_ours(const void *block)
{
    return heap != NULL && (uintptr_t)block - (uintptr_t)heap < HEAP_BYTES;
}

static void *take(size_t alignment, size_t size, int content)
{
    size_t room = size + sizeof size + alignment;
    size_t end = atomic_fetch_add(&used, room) + room;
    if (end > HEAP_BYTES)
        abort();
    uint8_t *block = heap + end - room + sizeof size;
    block += -(uintptr_t)block % alignment;
    memcpy(block - sizeof size, &size, sizeof size);
    return memset(block, content, size);
}

WRAP(void *, malloc, size_t size)
{
    return heap != NULL ? take(LEAST_ALIGNMENT, size, 0xa5) : real_malloc(size);
}

WRAP(void *, calloc, size_t count, size_t size)
{
    return heap != NULL ? take(LEAST_ALIGNMENT, count * size, 0) : real_calloc(count, size);
}

WRAP(void *, aligned_alloc, size_t alignment, size_t size)
{
    return heap != NULL ? take(alignment, size, 0xa5) : real_aligned_alloc(alignment, size);
}

WRAP(int, posix_memalign, void **block, size_t alignment, size_t size)
{
    *block = wrap_aligned_alloc(alignment, size);
    return *block != NULL ? 0 : ENOMEM;
}

WRAP(void *, realloc, void *block, size_t size)
{
    if (block == NULL)
        return wrap_malloc(size);
    if (!is_ours(block))
        return real_realloc(block, size);
    size_t old;
    memcpy(&old, (uint8_t *)block - sizeof old, sizeof old);
    return memcpy(take(LEAST_ALIGNMENT, size, 0xa5), block, old < size ? old : size);
}

WRAP(void, free, void *block)
{
    if (!is_ours(block))
        real_free(block);
}

static void build_and_convert(const char *index_path, const char *parse_path, r2z_measures *found)
{
    ASSERT_OK(harness_try_file("text", index_path, (r2z_build_options){.format = "text"}, &error));
    r2z_index *index = harness_open(index_path);
    ASSERT_OK(r2z_convert_file(index, &(r2z_convert_options){.force = true}, "lz77", parse_path,
                               NULL, NULL, &error));
    ASSERT_OK(r2z_measure(index, NULL, found, NULL, NULL, 0, NULL, &error));
    r2z_close(index);
}

static void results_do_not_depend_on_the_heap(void)
{
    static uint8_t text[300000];
    uint64_t seed = 1;
    for (size_t i = 0; i < sizeof text; i++)
        text[i] = i < 130000 || suite_random(&seed, 100) == 0 ? (uint8_t)suite_random(&seed, 4)
                                                              : text[i - 130000];
    suite_write("text", text, sizeof text);
    r2z_measures usual, dirty;
    build_and_convert("usual.r2z", "usual.lz77", &usual);

    heap = mmap(NULL, HEAP_BYTES, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    CU_ASSERT_FATAL(heap != MAP_FAILED);
    for (size_t size = 1; size < 8 << 20; size *= 3) {
        uint8_t *block = memory_new(size, 1, &(struct error){0});
        CU_ASSERT_FATAL(block != NULL && block[0] == 0 && memcmp(block, block + 1, size - 1) == 0);
        memory_free(block);
    }
    build_and_convert("dirty.r2z", "dirty.lz77", &dirty);
    CU_ASSERT(used > 0 && memcmp(&usual, &dirty, sizeof usual) == 0);
    CU_ASSERT(harness_same_files("usual.r2z", "dirty.r2z"));
    CU_ASSERT(harness_same_files("usual.lz77", "dirty.lz77"));
}

CU_TestInfo suite_tests[] = {TEST(results_do_not_depend_on_the_heap), CU_TEST_INFO_NULL};
