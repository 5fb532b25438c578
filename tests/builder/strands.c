// The fingerprints tell pairs of strands on every route, as a plain comparison of the strings does.
#include <stdlib.h>
#include <string.h>

#include "tests/support/harness.h"

static const char LETTERS[] = "ACGT";

static uint64_t complement(uint64_t letter)
{
    return (uint64_t)LETTERS[3 - (strchr(LETTERS, (int)letter) - LETTERS)];
}

static struct recipe random_recipe(uint64_t *seed)
{
    return (struct recipe){
        .forward = suite_random(seed, 2),
        .threads = 1 + (uint32_t)suite_random(seed, 3),
        .sections = (r2z_sections[]){R2Z_SECTIONS_ALL, R2Z_SECTIONS_LINKS,
                                     R2Z_SECTIONS_PAPER}[suite_random(seed, 3)],
        .overrides = {.tunnels = suite_random(seed, 4) > 0 ? TUNNELS_WIDE : TUNNELS_NARROW,
                      .sets_depth = true,
                      .depth = (unsigned)suite_random(seed, 12),
                      .note_step_bits = 3 * (unsigned)suite_random(seed, 2),
                      .word_bytes = 4 + (unsigned)suite_random(seed, 4),
                      .folds_table = suite_random(seed, 2),
                      .all_threads = suite_random(seed, 4) == 0}};
}

static bool is_taken_as_pairs(void)
{
    r2z_index *index = harness_open("index");
    bool both_strands = r2z_index_info(index)->both_strands;
    ASSERT_OK(r2z_verify(index, true, NULL, &error));
    r2z_close(index);
    return both_strands;
}

// Each pair has `length` letters twice, which mostly repeat, so that the sweeps take laps.
static struct text random_pairs(uint64_t *seed, size_t pairs, size_t length)
{
    size_t size = 2 * pairs * (length + 1), period = 1 + (size_t)suite_random(seed, length);
    struct text text = {suite_allocate(size, sizeof(uint64_t)), size, true};
    for (uint64_t *pair = text.symbols; pair < text.symbols + size; pair += 2 * (length + 1)) {
        for (size_t i = 0; i < length; i++) {
            pair[i] = i >= period && suite_random(seed, 50) > 0
                          ? pair[i - period]
                          : (uint64_t)LETTERS[suite_random(seed, 4)];
            pair[2 * length - i] = complement(pair[i]);
        }
    }
    return text;
}

// Two letters of one string change places, which keeps the lengths and the counts of the bases.
static void seeded_pairs_and_near_pairs(void)
{
    uint64_t seed = 1;
    size_t counts[2] = {0};
    for (size_t round = 0; round < 200; round++) {
        size_t pairs = 1 + (size_t)suite_random(&seed, 4), length = 1 + round;
        struct text text = random_pairs(&seed, pairs, length);
        uint64_t *string = text.symbols + suite_random(&seed, 2 * pairs) * (length + 1);
        size_t a = (size_t)suite_random(&seed, length), b = (size_t)suite_random(&seed, length);
        uint64_t letter = string[a];
        bool is_pairs = letter == string[b];
        string[a] = string[b];
        string[b] = letter;
        struct text bwt = harness_bwt(text);
        struct recipe recipe = random_recipe(&seed);
        recipe.overrides.budget = round % 3 == 0 ? 1 + round : 0;
        ASSERT_OK(harness_try_bwt(bwt, recipe, "index", &error));
        CU_ASSERT_EQUAL(is_taken_as_pairs(), is_pairs);
        counts[is_pairs]++;
        free(bwt.symbols);
        free(text.symbols);
    }
    CU_ASSERT(counts[false] > 40 && counts[true] > 40);
}

static void a_pair_and_a_palindrome(void)
{
    struct text text = harness_text("AAC#GTT#AT#", true);
    harness_build(text, (struct recipe){0}, "index");
    CU_ASSERT_FALSE(is_taken_as_pairs());
    free(text.symbols);
}

// The strings are A^k C, and G T^k or T^k G. The two strands' laps pass 2^32 at different k.
static void pairs_past_32_bits(void)
{
    uint64_t seed = 2;
    for (uint64_t round = 0; round < 144; round++) {
        uint64_t k = (UINT64_C(4) << round / 16 * 5) - 1 + round % 16;
        const r2z_run runs[2][7] = {
            {{'C', 1}, {'G', 1}, {0, 1}, {'A', k}, {'T', 1}, {'T', k - 1}, {0, 1}},
            {{'C', 1}, {'T', 1}, {0, 1}, {'A', k}, {0, 1}, {'T', k - 1}, {'G', 1}}};
        for (size_t is_pair = 0; is_pair < 2; is_pair++) {
            struct recipe recipe = random_recipe(&seed);
            recipe.overrides.tunnels = TUNNELS_WIDE;
            ASSERT_OK(harness_try_runs(runs[is_pair], 7, true, recipe, "index", &error));
            CU_ASSERT_EQUAL(is_taken_as_pairs(), is_pair);
        }
    }
}

// The strings are A^k, T^(k + more), A^(k + more) and T^k.
static void lengths_that_differ_by_a_power_of_two(void)
{
    const uint64_t k = 100;
    for (uint64_t more = 2; more < UINT64_C(1) << 45; more *= 2) {
        const r2z_run runs[] = {{'A', 1},         {'T', 1}, {'A', 1},        {'T', 1},
                                {'A', 2 * k - 2}, {0, 1},   {'A', more},     {0, 1},
                                {'T', 2 * k - 1}, {0, 1},   {'T', more - 1}, {0, 1}};
        ASSERT_OK(harness_try_runs(runs, 12, true, (struct recipe){0}, "index", &error));
        CU_ASSERT_FALSE(is_taken_as_pairs());
    }
}

CU_TestInfo suite_tests[] = {TEST(seeded_pairs_and_near_pairs), TEST(a_pair_and_a_palindrome),
                             TEST(pairs_past_32_bits), TEST(lengths_that_differ_by_a_power_of_two),
                             CU_TEST_INFO_NULL};
