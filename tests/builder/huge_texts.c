// Texts of 2^45 symbols and more, with few runs. Each family's parse is known, and its formula is
// checked against brute force on the small members.
#include <stdlib.h>

#include "tests/support/harness.h"

enum { MOST_PHRASES = 128, SMALL = 1000 };

struct family_member {
    r2z_run runs[16];
    size_t run_count;
    bool collection;
    uint64_t lengths[2][MOST_PHRASES]; // of the reversed and of the forward parse
    size_t counts[2];
    struct text text; // if it is small
};

static void add_length(struct family_member *member, bool forward, uint64_t length)
{
    member->lengths[forward][member->counts[forward]++] = length;
}

static void check_member(struct family_member *member)
{
    struct text reversed = reference_reverse(member->text);
    for (unsigned way = 0; way < 4; way++) {
        bool forward = way % 2;
        r2z_build_options options = {.forward = forward,
                                     .collection = member->collection,
                                     .sections = way / 2 ? R2Z_SECTIONS_LINKS : R2Z_SECTIONS_ALL,
                                     .force = true};
        ASSERT_OK(
            r2z_build_runs(member->runs, member->run_count, "index", &options, NULL, NULL, &error));
        struct recipe noting = {
            .forward = forward,
            .sections = options.sections,
            .overrides = {.sets_depth = true, .depth = 2 + way, .note_step_bits = 8}};
        ASSERT_OK(harness_try_runs(member->runs, member->run_count, member->collection, noting,
                                   "noted", &error));
        CU_ASSERT(harness_same_files("index", "noted"));
        r2z_index *index = harness_open("index");
        ASSERT_OK(r2z_verify(index, true, NULL, &error));
        struct parse parse = harness_convert(index, (r2z_convert_options){0});
        CU_ASSERT_FATAL(parse.count == member->counts[forward]);
        for (size_t i = 0; i < parse.count; i++)
            CU_ASSERT_EQUAL(parse.phrases[i].length, member->lengths[forward][i]);
        if (member->text.size > 0)
            harness_check_parse(forward ? member->text : reversed, parse, false);
        free(parse.phrases);
        r2z_close(index);
    }
    free(reversed.symbols);
    free(member->text.symbols);
}

// (abc)^k, with `letters` of a, b and c.
static void check_power(uint64_t letters, uint64_t k)
{
    struct family_member member = {.runs = {{letters, k}, {0, 1}}, .run_count = 2};
    for (uint64_t letter = 1; letter < letters; letter++)
        member.runs[member.run_count++] = (r2z_run){letter, k};
    for (int forward = 0; forward < 2; forward++)
        for (uint64_t i = 0; i <= letters; i++)
            add_length(&member, forward, i < letters ? 0 : letters * (k - 1));
    if (k < SMALL) {
        member.text = (struct text){suite_allocate((size_t)(letters * k), sizeof(uint64_t)),
                                    (size_t)(letters * k), false};
        for (size_t i = 0; i < member.text.size; i++)
            member.text.symbols[i] = 1 + i % letters;
    }
    check_member(&member);
}

static void powers(void)
{
    static const uint64_t exponents[] = {
        2, 3, 100, UINT32_MAX - 1, UINT64_C(1) << 31, (UINT64_C(1) << 46) + 1};
    for (uint64_t letters = 1; letters <= 3; letters++)
        for (size_t i = 0; i < sizeof exponents / sizeof *exponents; i++)
            check_power(letters, exponents[i]);
    check_power(1, (UINT64_C(1) << 48) - 2);
}

// The Fibonacci words of f[k] symbols, for even k, have four runs.
static void fibonacci_words(void)
{
    uint64_t f[70] = {0, 1};
    for (size_t k = 2; k < 70; k++)
        f[k] = f[k - 1] + f[k - 2];
    for (size_t k = 6; k <= 68; k += 2) {
        struct family_member member = {.runs = {{1, 1}, {2, f[k - 2]}, {0, 1}, {1, f[k - 1] - 1}},
                                       .run_count = 4,
                                       .lengths = {{0, 0}, {0, 0, 1}},
                                       .counts = {2, 3}};
        for (size_t i = 4; i <= k - 2; i++) {
            add_length(&member, true, f[i]);
            if (i % 2 == 0)
                add_length(&member, false, f[i]);
        }
        add_length(&member, true, 2);
        add_length(&member, false, f[k - 2]);
        if (f[k] < SMALL) {
            member.text =
                (struct text){suite_allocate((size_t)f[k], sizeof(uint64_t)), (size_t)f[k], false};
            for (size_t i = 0; i < member.text.size; i++)
                member.text.symbols[i] = 3 - ((i + 2) * f[30] / f[29] - (i + 1) * f[30] / f[29]);
        }
        check_member(&member);
    }
}

// Runs that can be walked. tests/convert/past_32_bits.c has huge ones, with their text.
static bool check_random_runs(uint64_t *seed)
{
    r2z_run runs[12];
    for (size_t i = 0; i < 12; i++)
        runs[i] = (r2z_run){1 + suite_random(seed, 3), 1 + suite_random(seed, 20000)};
    runs[1 + suite_random(seed, 11)] = (r2z_run){0, 1};
    for (int forward = 0; forward < 2; forward++) {
        r2z_status status = r2z_build_runs(runs, 12, "index",
                                           &(r2z_build_options){.forward = forward, .force = true},
                                           NULL, NULL, NULL);
        CU_ASSERT(status == R2Z_OK || (status == R2Z_DATA && !forward));
        if (status != R2Z_OK)
            return false;
        r2z_index *index = harness_open("index");
        ASSERT_OK(r2z_verify(index, true, NULL, &error));
        harness_check_against_move(index);
        r2z_close(index);
    }
    return true;
}

static void a_dozen_random_runs(void)
{
    uint64_t seed = 1;
    for (int found = 0; found < 20;)
        found += check_random_runs(&seed);
}

CU_TestInfo suite_tests[] = {TEST(powers), TEST(fibonacci_words), TEST(a_dozen_random_runs),
                             CU_TEST_INFO_NULL};
