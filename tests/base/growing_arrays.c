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
        items = memory_grow(items, &capacity, i + 1, SIZE, &error);
        if (items == NULL || capacity <= i)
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
    char *bytes = memory_grow(NULL, &capacity, 1 << 20, 1, &error);
    if (bytes == NULL)
        abort();
    uint64_t before = capacity;
    bytes[capacity / 2] = 'x';
    CU_ASSERT_PTR_NULL(memory_grow(bytes, &capacity, UINT64_MAX / 2, 1, &error));
    CU_ASSERT(error.status == R2Z_MEMORY && capacity == before && bytes[before / 2] == 'x');
    memory_free(bytes);
}

CU_TestInfo suite_tests[] = {TEST(content_survives), TEST(a_refusal_keeps_the_block),
                             CU_TEST_INFO_NULL};
