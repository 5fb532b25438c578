// Nothing that the builder chooses on its route may change a byte. The links of each route are held
// against a plain suffix array, and its refusals against a plain walk.
#include <stdlib.h>
#include <string.h>

#include "builder/tunnels/short_lcps.h"
#include "tests/support/harness.h"

enum { DEEPEST_IN_TURN = 12 };

static uint64_t one_of(uint64_t *seed, const uint64_t values[4])
{
    return values[suite_random(seed, 4)];
}

// It keeps the rows' width, which is the one choice that shows in the file.
static struct recipe vary(uint64_t *seed, struct recipe recipe, unsigned depth)
{
    recipe.threads = 1 + (uint32_t)suite_random(seed, 3);
    recipe.overrides =
        (struct overrides){.offset_bits = recipe.overrides.offset_bits,
                           .tunnels = suite_random(seed, 4) > 0 ? TUNNELS_WIDE : TUNNELS_NARROW,
                           .sets_depth = true,
                           .depth = depth,
                           .gate_spacing = one_of(seed, (uint64_t[]){0, 2, 5, 1000}),
                           .segment = one_of(seed, (uint64_t[]){0, 1, 7, 300}),
                           .budget = one_of(seed, (uint64_t[]){0, 0, 1, 100}),
                           .note_step_bits = (unsigned)one_of(seed, (uint64_t[]){0, 1, 3, 12}),
                           .word_bytes = (unsigned)one_of(seed, (uint64_t[]){4, 5, 6, 8}),
                           .folds_table = suite_random(seed, 2),
                           .all_threads = suite_random(seed, 8) == 0};
    return recipe;
}

static struct recipe random_recipe(uint64_t *seed)
{
    r2z_sections sections = suite_random(seed, 3) > 0 ? R2Z_SECTIONS_ALL : R2Z_SECTIONS_LINKS;
    return (struct recipe){
        .forward = suite_random(seed, 2),
        .overrides.offset_bits = (unsigned)one_of(seed, (uint64_t[]){0, 1, 2, 48}),
        .splits = sections == R2Z_SECTIONS_ALL ? (uint32_t)suite_random(seed, 6) : 0,
        .sections = sections};
}

static void check_every_depth(uint64_t *seed, struct text text)
{
    struct text bwt = harness_bwt(text);
    struct recipe recipe = random_recipe(seed);
    ASSERT_OK(harness_try_bwt(bwt, recipe, "usual", &error));
    r2z_index *index = harness_open("usual");
    harness_check_links(index, text, recipe.forward);
    r2z_close(index);
    for (unsigned depth = 0; depth < 2 * MOST_DEPTH; depth += depth < DEEPEST_IN_TURN ? 1 : depth) {
        struct recipe varied = vary(seed, recipe, (unsigned)min_u64(depth, MOST_DEPTH));
        ASSERT_OK(harness_try_bwt(bwt, varied, "varied", &error));
        CU_ASSERT_FATAL(harness_same_files("usual", "varied"));
    }
    free(bwt.symbols);
    free(text.symbols);
}

static void every_depth_of_seeded_texts(void)
{
    uint64_t seed = 1;
    for (size_t round = 0; round < 150 / SUITE_THINNING; round++) {
        size_t size = 1 + (size_t)suite_random(&seed, round % 10 == 0 ? 3000 : 200);
        uint64_t sigma = one_of(&seed, (uint64_t[]){1, 2, 4, 300});
        size_t strings = (size_t)one_of(&seed, (uint64_t[]){0, 0, 1, 1 + size / 10});
        check_every_depth(&seed, harness_random_text(&seed, size, sigma, strings));
    }
}

// Their LCPs pass the greatest depth, their rows pass a byte's length, and their sweeps take laps.
static void every_depth_of_near_copies(void)
{
    uint64_t seed = 2;
    for (size_t round = 0; round < 20 / SUITE_THINNING; round++) {
        size_t period = (size_t)one_of(&seed, (uint64_t[]){1, 3, 40, 400});
        struct text text = harness_random_text(&seed, 1600, 4, 0);
        for (size_t i = period; i < text.size; i++)
            text.symbols[i] = suite_random(&seed, 500) > 0 ? text.symbols[i - period] : 1 + i % 4;
        text.collection = round % 2;
        for (size_t end = 400; text.collection && end <= text.size; end += 400)
            text.symbols[end - 1] = 0;
        check_every_depth(&seed, text);
    }
}

// Their gates fill several blocks of the sweep's queue, and some ties end a block.
static void gates_of_many_blocks(void)
{
    uint64_t seed = 5;
    for (unsigned round = 0; round < 4; round++) {
        struct text text = harness_random_text(&seed, 60000, 4, round);
        struct recipe recipe = {.forward = round / 2,
                                .sections = R2Z_SECTIONS_LINKS,
                                .overrides = {.sets_depth = true, .depth = 2 * round}};
        harness_build(text, recipe, "index");
        r2z_index *index = harness_open("index");
        harness_check_links(index, text, recipe.forward);
        r2z_close(index);
        free(text.symbols);
    }
}

// The steps from the strings' starts to their end markers.
static size_t positions_on_walks(struct text bwt)
{
    size_t reached = 0;
    for (size_t string = 0, strings = 1; string < strings; string++) {
        strings = 0;
        for (size_t i = 0; i < bwt.size; i++)
            strings += bwt.symbols[i] == 0;
        for (size_t at = string; reached++, bwt.symbols[at] != 0;) {
            size_t next = 0;
            for (size_t i = 0; i < bwt.size; i++)
                next += bwt.symbols[i] < bwt.symbols[at] + (i < at);
            at = next;
        }
    }
    return reached;
}

// Two swapped symbols leave a BWT now and then, and else cycles that no end marker is on.
static void false_bwts_are_refused_at_every_depth(void)
{
    uint64_t seed = 3;
    size_t counts[2] = {0};
    for (size_t round = 0; round < 200 / SUITE_THINNING; round++) {
        struct text text = harness_random_text(&seed, 2 + round, 1 + round % 3, round % 4);
        struct text bwt = harness_bwt(text);
        size_t a = (size_t)suite_random(&seed, bwt.size), b = (size_t)suite_random(&seed, bwt.size);
        uint64_t symbol = bwt.symbols[a];
        bwt.symbols[a] = bwt.symbols[b];
        bwt.symbols[b] = symbol;
        bool is_bwt = positions_on_walks(bwt) == bwt.size;
        counts[is_bwt]++;
        struct recipe recipe = random_recipe(&seed);
        if (round % 5 == 0)
            recipe.sections = R2Z_SECTIONS_PAPER;
        for (unsigned depth = 0; depth < 40; depth += 1 + depth / 2)
            CU_ASSERT_EQUAL(harness_try_bwt(bwt, vary(&seed, recipe, depth), "index", NULL),
                            is_bwt ? R2Z_OK : R2Z_DATA);
        free(bwt.symbols);
        free(text.symbols);
    }
    CU_ASSERT(counts[false] > 10 && counts[true] > 10);
}

static bool note_stage(void *searched_to_the_end, const char *stage, uint64_t done, uint64_t total)
{
    (void)done, (void)total;
    *(bool *)searched_to_the_end |= strcmp(stage, "finding the LCPs") == 0;
    return true;
}

// The budgets take each of the route's attempts. With 3,000 symbols, the deep levels are sorted.
static void every_budget_gives_the_links(void)
{
    uint64_t seed = 4;
    for (size_t round = 0; round < 8; round++) {
        struct text text = harness_random_text(&seed, 3000, round < 4 ? 3 : 3000, round % 3);
        memcpy(text.symbols + 2000, text.symbols + 100, 400 * sizeof *text.symbols);
        struct text bwt = harness_bwt(text);
        bool searched = false;
        struct recipe recipe = {.forward = round % 2,
                                .sections = round / 2 % 2 ? R2Z_SECTIONS_LINKS : R2Z_SECTIONS_ALL,
                                .monitor = &(r2z_monitor){note_stage, .context = &searched}};
        ASSERT_OK(harness_try_bwt(bwt, recipe, "usual", &error));
        size_t counts[2] = {0};
        for (uint64_t budget = 1; budget < 8000; budget += 1 + budget / 2) {
            recipe.overrides.budget = budget;
            searched = false;
            ASSERT_OK(harness_try_bwt(bwt, recipe, "index", &error));
            CU_ASSERT(harness_same_files("index", "usual"));
            counts[searched]++;
        }
        CU_ASSERT(counts[false] > 0 && counts[true] > 0);
        r2z_index *index = harness_open("usual");
        harness_check_links(index, text, recipe.forward);
        r2z_close(index);
        free(bwt.symbols);
        free(text.symbols);
    }
}

// Only the first share of the rows has the greatest symbol, so the later shares' cursors for it
// would lie past the table's end.
static void a_symbol_that_most_threads_do_not_see(void)
{
    struct text text = harness_text("abbabaababbbaabaaabbabz", false);
    harness_build(text, (struct recipe){.threads = 8, .overrides.all_threads = true}, "index");
    r2z_index *index = harness_open("index");
    harness_check_links(index, text, false);
    r2z_close(index);
    free(text.symbols);
}

CU_TestInfo suite_tests[] = {TEST(a_symbol_that_most_threads_do_not_see),
                             TEST(every_depth_of_seeded_texts),
                             TEST(every_depth_of_near_copies),
                             TEST(gates_of_many_blocks),
                             TEST(false_bwts_are_refused_at_every_depth),
                             TEST(every_budget_gives_the_links),
                             CU_TEST_INFO_NULL};
