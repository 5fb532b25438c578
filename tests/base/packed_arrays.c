// Packed arrays of every width.
#include "base/packed.h"
#include "tests/support/suite.h"

static void values_come_back(void)
{
    uint64_t seed = 1;
    for (unsigned width = 0; width <= 64; width++) {
        struct error error = {0};
        uint64_t values[131];
        struct packed array = {NULL, 131, width};
        if (!packed_allocate(&array, &error))
            abort();
        for (size_t i = 131; i-- > 0;) {
            uint64_t random =
                suite_random(&seed, UINT64_MAX) << 32 ^ suite_random(&seed, UINT64_MAX);
            values[i] = (i % 5 == 0 ? UINT64_MAX : random) & low_mask(width);
            packed_put(&array, i, values[i]);
        }
        for (size_t i = 0; i < 131; i++)
            CU_ASSERT_EQUAL(packed_get(&array, i), values[i]);
        memory_free(array.bytes);
    }
}

static void bits_fill_bytes_from_the_low_end(void)
{
    uint8_t bytes[16] = {0};
    struct packed array = {bytes, 3, 6};
    packed_put(&array, 0, 0x21);
    packed_put(&array, 1, 0x0f);
    packed_put(&array, 2, 0x30);
    CU_ASSERT(memcmp(bytes, "\xe1\x03\x03\x00", 4) == 0);
}

CU_TestInfo suite_tests[] = {TEST(values_come_back), TEST(bits_fill_bytes_from_the_low_end),
                             CU_TEST_INFO_NULL};
