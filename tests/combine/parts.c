// Merges of seeded collections on every thread, against sorted suffixes, and of runs that are no
// BWT.
#include <stdlib.h>
#include <string.h>

#include "combine/bwt_part.h"
#include "combine/host_table.h"
#include "tests/support/harness.h"

// Of so many copies of each string.
static struct bwt_part part_of(struct text bwt, uint64_t copies, struct team *team)
{
    struct runs runs = {.collection = true};
    struct bwt_part part = {.longest = bwt.size};
    for (size_t i = 0; i < bwt.size; i++) {
        CU_ASSERT(runs_add(&runs, bwt.symbols[i], copies, team->error));
        part.strings += bwt.symbols[i] == 0 ? copies : 0;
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
    struct bwt_part a = part_of(first, 1, &team), b = part_of(second, 1, &team);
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

enum { GENOME = 200000, LETTERS = 4 };

// The place of each suffix of one string among those of another, by plain backward search.
static uint64_t *plain_gaps(struct text walked, struct text host)
{
    uint64_t(*before[2])[LETTERS + 1], *gaps = suite_allocate(GENOME, sizeof *gaps);
    for (size_t k = 0; k < 2; k++) {
        const uint64_t *bwt = (k == 0 ? walked : host).symbols;
        before[k] = suite_allocate(GENOME + 1, sizeof *before[k]);
        for (size_t symbol = 0, count = 0; symbol <= LETTERS; symbol++)
            for (size_t i = 0; i <= GENOME; i++) {
                before[k][i][symbol] = count;
                count += i < GENOME && bwt[i] == symbol;
            }
    }
    for (uint64_t at = 0, symbol; (symbol = walked.symbols[at]) != 0; at = before[0][at][symbol])
        gaps[before[0][at][symbol]] = before[1][gaps[at]][symbol];
    free(before[0]);
    free(before[1]);
    return gaps;
}

static uint64_t position_of(const struct lf_table *table, struct place place)
{
    return lf_start(table, place.row) + place.offset;
}

struct spread {
    uint64_t copies;
    unsigned threads;
    uint64_t searches, abreast;
};

static void check_footholds(const struct footholds *found, const struct lf_table *walked,
                            const struct lf_table *host, const uint64_t *gaps, struct spread spread)
{
    CU_ASSERT_EQUAL(found->abreast, spread.abreast);
    CU_ASSERT_FATAL(found->count > spread.searches * 3 / 4);
    uint64_t rows = 0;
    CU_ASSERT(found->items[found->count - 1].search < spread.searches);
    CU_ASSERT(found->items[found->count - 1].search >= spread.searches - 1 - spread.searches / 50);
    for (uint64_t i = 0; i < found->count; i++) {
        const struct foothold *item = &found->items[i];
        CU_ASSERT_EQUAL(position_of(host, item->gap),
                        gaps[position_of(walked, item->place) / spread.copies]);
        CU_ASSERT(footholds_have(found, item->place) && *lf_spare(walked, item->place.row));
        CU_ASSERT(i == 0 ||
                  (item[-1].search < item->search && position_of(walked, found->places[i - 1]) <
                                                         position_of(walked, found->places[i])));
        rows += i == 0 || found->places[i - 1].row != found->places[i].row;
    }
    for (uint64_t row = 0; row < walked->rows; row++)
        rows -= *lf_spare(walked, row);
    CU_ASSERT_EQUAL(rows, 0);
}

// Too few footholds would only make a merge slow, so this counts them. The last has n > 2^32.
static void footholds_are_true_and_enough(void)
{
    static const struct spread spreads[] = {{1, 1, 24, 1},  {3, 1, 73, 3},     {8, 1, 96, 7},
                                            {8, 2, 192, 8}, {100, 1, 152, 10}, {30000, 1, 768, 48}};
    uint64_t seed = 3;
    struct text text = {suite_allocate(GENOME, sizeof(uint64_t)), GENOME, true};
    for (size_t i = 0; i + 1 < GENOME; i++)
        text.symbols[i] = 1 + suite_random(&seed, LETTERS);
    struct text host_bwt = harness_bwt(text);
    for (size_t i = 0; i + 1 < GENOME; i += 1 + (size_t)suite_random(&seed, 400))
        text.symbols[i] = 1 + text.symbols[i] % LETTERS;
    struct text walked_bwt = harness_bwt(text);
    uint64_t *gaps = plain_gaps(walked_bwt, host_bwt);
    for (const struct spread *spread = spreads; spread < spreads + sizeof spreads / sizeof *spreads;
         spread++) {
        struct error error = {0};
        struct team team;
        team_open(&team, spread->threads, NULL, &error);
        team_begin(&team, "merging", 0);
        struct bwt_part a = part_of(host_bwt, 1, &team),
                        b = part_of(walked_bwt, spread->copies, &team);
        struct lf_table walked;
        struct host_table host;
        struct footholds found = {0};
        CU_ASSERT_FATAL(
            lf_table_build(&walked, &b.runs, &(struct params){.n = b.n, .sigma = b.sigma}, &team) &&
            host_table_build(&host, &a.runs, a.n, a.sigma, &team) &&
            footholds_find(&found, &walked, b.strings, &host, &team));
        check_footholds(&found, &walked, &host.table, gaps, *spread);
        memory_free(found.items);
        memory_free(found.places);
        records_free(&walked.records);
        host_table_free(&host);
        bwt_part_free(&a);
        bwt_part_free(&b);
    }
    free(gaps);
    free(walked_bwt.symbols);
    free(host_bwt.symbols);
    free(text.symbols);
}

CU_TestInfo suite_tests[] = {TEST(seeded_collections), TEST(false_runs_give_no_bwt),
                             TEST(footholds_are_true_and_enough), CU_TEST_INFO_NULL};
