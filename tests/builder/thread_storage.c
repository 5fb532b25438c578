// glibc takes a program's thread-local storage out of the stack of each thread that it starts.
#include <stdlib.h>

#include "tests/support/harness.h"

// Without room of its own, this leaves a stack of 256 kB enough to start, but not to sort.
static _Thread_local volatile uint8_t storage[230 << 10];

static void a_caller_with_much_of_it_builds_on_threads(void)
{
    storage[sizeof storage - 1] = 1;
    uint64_t seed = 1;
    struct text text = harness_random_text(&seed, 20000, 4, 0);
    harness_build(text, (struct recipe){.threads = 4, .overrides.all_threads = true}, "index");
    r2z_index *index = harness_open("index");
    harness_check_links(index, text, false);
    r2z_close(index);
    free(text.symbols);
    CU_ASSERT_EQUAL(storage[sizeof storage - 1], 1);
}

CU_TestInfo suite_tests[] = {TEST(a_caller_with_much_of_it_builds_on_threads), CU_TEST_INFO_NULL};
