// The route past the budget on more than 2^32 symbols. Its time follows n, so only CI runs it.
#include <stdlib.h>

#include "build/build.h"
#include "tests/support/harness.h"

enum { LENGTH = 1 << 16, COPIES = (1 << 16) + 5000 };

// Each position in the BWT of one string becomes as many as there are copies.
static void build_copies(struct text bwt, uint64_t budget, const char *path)
{
    struct error error = {0};
    struct runs runs = {.collection = true};
    for (size_t i = 0; i < bwt.size; i++)
        CU_ASSERT_FATAL(runs_add(&runs, bwt.symbols[i], COPIES, &error));
    struct sink sink;
    CU_ASSERT(sink_open(&sink, path, true, NULL, &error) &&
              build_index(&runs, &(r2z_build_options){.sections = R2Z_SECTIONS_LINKS},
                          (struct overrides){.budget = budget}, &sink, NULL, NULL));
    sink_close(&sink);
    runs_free(&runs);
}

static void the_walks_and_the_search_give_the_links_of_the_induction(void)
{
    uint64_t seed = 1;
    struct text text = {suite_allocate(LENGTH, sizeof(uint64_t)), LENGTH, true};
    for (size_t i = 0; i + 1 < LENGTH; i++)
        text.symbols[i] = 1 + suite_random(&seed, 4);
    struct text bwt = harness_bwt(text);
    build_copies(bwt, 0, "induced");
    build_copies(bwt, 1, "walked");
    CU_ASSERT(harness_same_files("induced", "walked"));
    free(bwt.symbols);
    free(text.symbols);
}

CU_TestInfo suite_tests[] = {TEST(the_walks_and_the_search_give_the_links_of_the_induction),
                             CU_TEST_INFO_NULL};
