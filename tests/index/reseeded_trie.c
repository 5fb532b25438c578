// A predecessor search whose trie did not fit with the first seed, which few sets of keys cause.
#include "base/memory.h"
#include "index/predecessor.h"
#include "tests/support/suite.h"

enum { KEYS = 20000, MOST_TRIES = 5000 };

static void the_stored_seed_is_used(void)
{
    static uint64_t keys[KEYS];
    const uint64_t universe = UINT64_C(1) << 28;
    uint64_t seed = 1, trie_seed = 0;
    for (int tries = 0; trie_seed == 0 && tries < MOST_TRIES; tries++) {
        uint64_t first = suite_random(&seed, universe / 2);
        for (size_t i = 0; i < KEYS; i++)
            keys[i] = first + i;
        size_t size;
        uint8_t *bytes = predecessor_build(keys, KEYS, universe, &size, &(struct error){0});
        struct predecessor set;
        CU_ASSERT_FATAL(predecessor_view(&set, bytes, size, KEYS, universe));
        trie_seed = load_le(bytes + 16, 8);
        size_t wrong = 0;
        for (size_t i = 0; trie_seed > 0 && i < KEYS; i++)
            wrong += predecessor_find(&set, keys[i]) != i;
        CU_ASSERT_EQUAL(wrong, 0);
        memory_free(bytes);
    }
    CU_ASSERT(trie_seed > 0);
}

CU_TestInfo suite_tests[] = {TEST(the_stored_seed_is_used), CU_TEST_INFO_NULL};
