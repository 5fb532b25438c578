// What keeps induction within its bounds: laps, bundles, and spilled matches.
#include <stdlib.h>
#include <string.h>

#include "convert/part.h"
#include "tests/support/harness.h"

static bool ignore(void *context, const r2z_phrase *phrase)
{
    (void)context, (void)phrase;
    return true;
}

static uint64_t count_turns(const r2z_index *index)
{
    uint64_t turns = 0;
    struct part part = {.index = index, .limits.turns = &turns, .taker.take = ignore};
    CU_ASSERT(induction_parse(&part, &(struct error){0}));
    return turns;
}

// Copies of a random block, each with the changes of an earlier one and `changes` more.
static struct text make_copies(size_t copies, size_t size, size_t changes, bool collection)
{
    uint64_t seed = copies + changes;
    struct text text = {suite_allocate(copies * size, sizeof(uint64_t)), copies * size, collection};
    for (size_t i = 0; i < size; i++)
        text.symbols[i] = collection && i == size - 1 ? 0 : 1 + suite_random(&seed, 4);
    for (size_t copy = 1; copy < copies; copy++) {
        uint64_t *own = text.symbols + copy * size;
        memcpy(own, own - size * (1 + suite_random(&seed, copy < 3 ? copy : 3)),
               size * sizeof *own);
        for (size_t i = 0; i < changes; i++)
            own[suite_random(&seed, size - 1)] = 1 + suite_random(&seed, 4);
    }
    return text;
}

static void check_turns(struct text text, uint64_t most_turns)
{
    for (int forward = 0; forward < 2; forward++) {
        harness_build(text, (struct recipe){.forward = forward}, "index");
        r2z_index *index = harness_open("index");
        uint64_t turns = count_turns(index);
        CU_ASSERT(100 < turns && turns <= most_turns);
        harness_check_against_move(index);
        r2z_close(index);
    }
    free(text.symbols);
}

// Without laps or bundles, each of these takes more than half as many turns as it has symbols.
static void laps_and_bundles_spare_turns(void)
{
    check_turns(make_copies(30, 150, 0, false), 1500);
    check_turns(make_copies(100, 400, 0, true), 10000);
}

static void bundles_open_where_copies_differ(void)
{
    for (size_t changes = 1; changes < 4; changes++) {
        check_turns(make_copies(120, 600, changes, changes % 2), 72000);
        struct text text = make_copies(24, 120, changes / 2, changes == 1);
        harness_check_text(text, (struct recipe){0});
        free(text.symbols);
    }
}

// Copies in tandem make laps. The later ones, which markers keep apart, hand bundles down to them.
static void bundles_open_where_they_meet_laps(void)
{
    uint64_t seed = 1;
    for (size_t round = 0; round < 12; round++) {
        size_t size = 100 + suite_random(&seed, 200);
        size_t tandem = 4 + suite_random(&seed, 6);
        struct text text = make_copies(tandem + 30, size, 0, true);
        for (size_t copy = 1; copy < tandem; copy++)
            text.symbols[copy * size - 1] = 1;
        for (size_t changes = round % 4; changes > 0; changes--)
            text.symbols[text.size - 2 - suite_random(&seed, size - 1)] = 5;
        check_turns(text, text.size);
    }
}

// One thread makes the grammar in the steps' place, and these are enough to be given back early.
static void the_grammar_takes_the_place_of_the_steps(void)
{
    struct text text = make_copies(1, 600000, 0, false);
    harness_build(text, (struct recipe){.threads = 1}, "index");
    harness_build(text, (struct recipe){.threads = 2}, "roomy");
    CU_ASSERT(harness_same_files("index", "roomy"));
    free(text.symbols);
}

// Laps, bundles, the file of matches and the triples' symbols all keep stored words.
static void no_size_of_word_changes_a_phrase(void)
{
    const unsigned sizes[] = {5, 6, 8};
    for (int round = 0; round < 8; round++) {
        // The reference sorts exact copies without markers in quadratic time, so those are shorter.
        struct text text =
            make_copies(round < 2 ? 60 : 120, round < 2 ? 300 : 600, (size_t)round / 4, round & 2);
        harness_build(text, (struct recipe){.forward = round & 1}, "index");
        r2z_index *index = harness_open("index");
        for (int triples = 0; triples < 2; triples++) {
            struct parse usual = harness_induce(index, triples, (struct induction_limits){0});
            for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
                struct induction_limits limits = {
                    .items = 100, .word_bytes = sizes[i], .second_thread = true};
                struct parse wide = harness_induce(index, triples, limits);
                CU_ASSERT(harness_same_phrases(usual, wide));
                free(wide.phrases);
            }
            free(usual.phrases);
        }
        r2z_close(index);
        free(text.symbols);
    }
}

static void matches_past_the_memory_go_to_a_file(void)
{
    struct text text = make_copies(3, 20000, 2000, false);
    harness_build(text, (struct recipe){0}, "index");
    r2z_index *index = harness_open("index");
    for (int triples = 0; triples < 2; triples++) {
        struct parse held = harness_induce(index, triples, (struct induction_limits){0});
        struct parse spilled =
            harness_induce(index, triples, (struct induction_limits){.items = 1000});
        CU_ASSERT(harness_same_phrases(held, spilled));
        free(held.phrases);
        free(spilled.phrases);
    }
    const char *usual = getenv("TMPDIR");
    char *folder = strdup(usual != NULL ? usual : "/tmp");
    setenv("TMPDIR", "absent", 1);
    struct part part = {
        .index = index, .engine = ENGINE_INDUCTION, .limits.items = 1000, .taker.take = ignore};
    struct error error = {0};
    CU_ASSERT(!schedule_whole(part, 1, NULL, &error) &&
              strstr(error.told.message, "TMPDIR") != NULL);
    setenv("TMPDIR", folder, 1);
    free(folder);
    r2z_close(index);
    free(text.symbols);
}

CU_TestInfo suite_tests[] = {TEST(laps_and_bundles_spare_turns),
                             TEST(bundles_open_where_copies_differ),
                             TEST(bundles_open_where_they_meet_laps),
                             TEST(the_grammar_takes_the_place_of_the_steps),
                             TEST(no_size_of_word_changes_a_phrase),
                             TEST(matches_past_the_memory_go_to_a_file),

                             CU_TEST_INFO_NULL};
