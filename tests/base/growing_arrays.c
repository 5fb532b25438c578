// Arrays keep their content as they grow from small blocks to huge pages.
#include "base/memory.h"
#include "tests/support/suite.h"

static void content_survives(void)
{
    enum { SIZE = 12, COUNT = 1 << 20 };
    struct error error = {0};
    uint32_t(*items)[SIZE / sizeof(uint32_t)] = NULL;
    uint64_t capacity = 0;
    for (uint32_t i = 0; i < COUNT; i++) {
        if (!MEMORY_GROW(items, capacity, i + 1, &error) || capacity <= i)
            abort();
        items[i][0] = items[i][2] = ~i;
    }
    uint32_t wrong = 0;
    for (uint32_t i = 0; i < COUNT; i++)
        wrong += items[i][0] != ~i || items[i][2] != ~i;
    CU_ASSERT_EQUAL(wrong, 0);
    memory_free(items);
}

static void a_refusal_keeps_the_block(void)
{
    struct error error = {0};
    uint64_t capacity = 0;
    char *bytes = NULL;
    if (!MEMORY_GROW(bytes, capacity, 1 << 20, &error))
        abort();
    uint64_t before = capacity;
    bytes[capacity / 2] = 'x';
    CU_ASSERT_FALSE(MEMORY_GROW(bytes, capacity, UINT64_MAX / 2, &error));
    CU_ASSERT(error.status == R2Z_MEMORY && capacity == before && bytes[before / 2] == 'x');
    memory_free(bytes);
}

CU_TestInfo suite_tests[] = {TEST(content_survives), TEST(a_refusal_keeps_the_block),
                             CU_TEST_INFO_NULL};
