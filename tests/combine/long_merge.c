// A merge whose walked part has more than 2^32 symbols. Its time follows those, so only CI runs it.
#include <stdlib.h>

#include "tests/support/harness.h"

enum { LENGTH = 1 << 16, COPIES = (1 << 16) + 500 };

// Each position in the strings' BWT becomes as many as there are copies of each.
static void build_copies(struct text text, const char *path)
{
    struct text bwt = harness_bwt(text);
    r2z_run *runs = suite_allocate(bwt.size, sizeof *runs);
    for (size_t i = 0; i < bwt.size; i++)
        runs[i] = (r2z_run){bwt.symbols[i], COPIES};
    ASSERT_OK(harness_try_runs(runs, bwt.size, true, (struct recipe){.sections = R2Z_SECTIONS_RUNS},
                               path, &error));
    free(runs);
    free(bwt.symbols);
}

static void copies_of_two_strings(void)
{
    uint64_t seed = 1;
    struct text text = {suite_allocate((size_t)2 * LENGTH, sizeof(uint64_t)), (size_t)2 * LENGTH,
                        true};
    for (size_t i = 0; i + 1 < LENGTH; i++) {
        text.symbols[i] = 1 + suite_random(&seed, 4);
        text.symbols[LENGTH + i] = i % 4000 == 99 ? 1 + text.symbols[i] % 4 : text.symbols[i];
    }
    build_copies((struct text){text.symbols, LENGTH, true}, "first");
    build_copies((struct text){text.symbols + LENGTH, LENGTH, true}, "second");
    build_copies(text, "expected");
    ASSERT_OK(r2z_build((r2z_input[]){{.path = "first"}, {.path = "second"}}, 2, "merged",
                        &(r2z_build_options){.sections = R2Z_SECTIONS_RUNS, .force = true}, NULL,
                        NULL, NULL, &error));
    CU_ASSERT(harness_same_files("merged", "expected"));
    free(text.symbols);
}

CU_TestInfo suite_tests[] = {TEST(copies_of_two_strings), CU_TEST_INFO_NULL};
