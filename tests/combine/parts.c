// Merges of seeded collections on every thread, against sorted suffixes, and of runs that are no
// BWT.
#include <stdlib.h>
#include <string.h>

#include "combine/bwt_merge.h"
#include "tests/support/harness.h"

static struct bwt_part part_of(struct text bwt, struct team *team)
{
    struct runs runs = {.collection = true};
    struct bwt_part part = {.longest = bwt.size};
    for (size_t i = 0; i < bwt.size; i++) {
        CU_ASSERT(runs_add(&runs, bwt.symbols[i], 1, team->error));
        part.strings += bwt.symbols[i] == 0;
    }
    CU_ASSERT(bwt_part_from_runs(&part, &runs, team));
    return part;
}

// Frees both. The result has no symbols if the merge fails.
static struct text merged(struct text first, struct text second, unsigned threads)
{
    struct error error = {0};
    struct team team;
    team_open(&team, threads, NULL, &error);
    team_begin(&team, "merging", 0);
    team.eager = true;
    struct bwt_part a = part_of(first, &team), b = part_of(second, &team);
    struct text result = {suite_allocate(first.size + second.size, sizeof(uint64_t)), 0, true};
    bool ok = bwt_parts_align(&a, &b, &error) && bwt_parts_merge(&a, &b, &team);
    CU_ASSERT_EQUAL(error.status, ok ? R2Z_OK : R2Z_DATA);
    for (uint64_t i = 0; ok && i < a.runs.records.count; i++)
        for (r2z_run run = run_array_get(&a.runs, i); run.length > 0; run.length--)
            result.symbols[result.size++] = a.values[run.symbol];
    bwt_part_free(&a);
    bwt_part_free(&b);
    free(first.symbols);
    free(second.symbols);
    return result;
}

// Copies of earlier stretches and single symbols, cut into strings here and there.
static struct text seeded_collection(uint64_t *seed, size_t size, size_t *cut)
{
    struct text text = {suite_allocate(size, sizeof(uint64_t)), size, true};
    uint64_t sigma = 1 + suite_random(seed, suite_random(seed, 4) > 0 ? 4 : 400);
    uint64_t rarity = UINT64_C(2) << suite_random(seed, 10);
    for (size_t at = 0, distance = 1; at < size; at++) {
        bool is_new = at < distance || suite_random(seed, 1 + rarity / 8) == 0;
        distance = is_new ? 1 + (size_t)suite_random(seed, at + 1) : distance;
        text.symbols[at] = suite_random(seed, rarity) == 0 ? 0
                           : is_new                        ? 1 + suite_random(seed, sigma)
                                                           : text.symbols[at - distance];
    }
    *cut = 1 + (size_t)suite_random(seed, size - 1);
    text.symbols[*cut - 1] = text.symbols[size - 1] = 0;
    return text;
}

static void seeded_collections(void)
{
    uint64_t seed = 1;
    for (int round = 0; round < 1200 / SUITE_THINNING; round++) {
        size_t cut, size = 2 + (size_t)suite_random(&seed, round % 20 == 0 ? 6000 : 200);
        struct text text = seeded_collection(&seed, size, &cut);
        struct text expected = harness_bwt(text);
        struct text actual =
            merged(harness_bwt((struct text){text.symbols, cut, true}),
                   harness_bwt((struct text){text.symbols + cut, size - cut, true}),
                   1 + (unsigned)suite_random(&seed, 3));
        CU_ASSERT(actual.size == size &&
                  memcmp(actual.symbols, expected.symbols, size * sizeof(uint64_t)) == 0);
        free(actual.symbols);
        free(expected.symbols);
        free(text.symbols);
    }
}

static bool is_bwt(struct text bwt)
{
    return harness_try_bwt(bwt, (struct recipe){.sections = R2Z_SECTIONS_RUNS}, "/dev/null",
                           NULL) == R2Z_OK;
}

// The merge or else the builder refuses them.
static void false_runs_give_no_bwt(void)
{
    uint64_t seed = 2;
    unsigned refused = 0, passed_on = 0;
    for (int round = 0; round < 700 / SUITE_THINNING; round++) {
        size_t cut;
        struct text first = seeded_collection(&seed, 2 + (size_t)suite_random(&seed, 60), &cut);
        struct text second = seeded_collection(&seed, 2 + (size_t)suite_random(&seed, 60), &cut);
        bool are_true = is_bwt(first) && is_bwt(second);
        struct text result = merged(first, second, 1 + (unsigned)round % 2);
        CU_ASSERT_EQUAL(result.size > 0 && is_bwt(result), are_true);
        refused += result.size == 0;
        passed_on += result.size > 0 && !are_true;
        free(result.symbols);
    }
    CU_ASSERT(refused > 0 && passed_on > 0);
}

CU_TestInfo suite_tests[] = {TEST(seeded_collections), TEST(false_runs_give_no_bwt),
                             CU_TEST_INFO_NULL};
