// Both strands of more than 2^32 bases, whose parse is nested.
#include <stdlib.h>

#include "tests/support/suite.h"
#include "text/text_to_runs.h"

enum { GENOME = 1 << 20 };

static struct runs runs_of_copies(const uint8_t *genome, uint64_t copies, struct tuning tuning)
{
    struct error error = {0};
    struct runs runs = {0};
    r2z_build_options options = {.both_strands = true, .threads = 2};
    struct text_to_runs *text = text_to_runs_open(true, &options, tuning, NULL, &error);
    bool ok = text != NULL;
    for (uint64_t i = 0; ok && i < copies; i++)
        ok = text_add(text_to_runs_sink(text), genome, GENOME) &&
             text_end_string(text_to_runs_sink(text));
    CU_ASSERT(ok && text_to_runs_finish(text, &runs));
    text_to_runs_close(text);
    return runs;
}

// Copies of a string make each run so many times as long, where its two strands share no suffix.
static void copies_multiply_the_runs(void)
{
    const uint64_t copies = 4200;
    uint64_t seed = 1;
    uint8_t *genome = suite_allocate(GENOME, 1);
    for (size_t i = 0; i < GENOME; i++)
        genome[i] = (uint8_t)(i < GENOME / 8 || suite_random(&seed, 50) == 0
                                  ? "ACGT"[suite_random(&seed, 4)]
                                  : genome[i - GENOME / 8]);
    genome[0] = genome[GENOME - 1] = 'A';
    struct tuning in_memory = DEFAULT_TUNING;
    in_memory.method = METHOD_IN_MEMORY;
    struct runs one = runs_of_copies(genome, 1, in_memory);
    struct runs all = runs_of_copies(genome, copies, DEFAULT_TUNING);
    CU_ASSERT(all.n == copies * one.n && all.n > UINT64_C(1) << 33);

    // The markers come first, and there the strands take turns.
    uint64_t i = runs_count(&one), j = runs_count(&all), wrong = 0;
    while (i-- > 3 && j-- > 0)
        wrong += runs_get(&all, j).symbol != runs_get(&one, i).symbol ||
                 runs_get(&all, j).length != copies * runs_get(&one, i).length;
    CU_ASSERT(wrong == 0 && runs_count(&all) == runs_count(&one) + 2 * (copies - 1));
    runs_free(&one);
    runs_free(&all);
    free(genome);
}

CU_TestInfo suite_tests[] = {TEST(copies_multiply_the_runs), CU_TEST_INFO_NULL};
