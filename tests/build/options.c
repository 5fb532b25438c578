// What the tools never pass or see: options that the library must refuse itself, and its errors.
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "tests/support/harness.h"

static const r2z_run runs[] = {{'a', 3}, {0, 1}};

static void of_a_build(void)
{
    const r2z_build_options wrong[] = {{.splits = R2Z_MAX_SPLITS + 1},
                                       {.sections = (r2z_sections)(R2Z_SECTIONS_RUNS + 1)},
                                       {.order = R2Z_ORDER_BYTE},
                                       {.primary = 1},
                                       {.batch = 1},
                                       {.both_strands = true, .one_strand = true}};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
        CU_ASSERT_EQUAL(r2z_build_runs(runs, 2, "out", &wrong[i], NULL, NULL, NULL), R2Z_USAGE);
    r2z_build_options options = {.order = (r2z_order)(R2Z_ORDER_BYTE + 1)};
    suite_write("a.bwt", "aaa$", 4);
    CU_ASSERT_EQUAL(harness_try_file("a.bwt", "out", options, NULL), R2Z_USAGE);
    CU_ASSERT(access("out", F_OK) != 0);
}

static void of_inputs(void)
{
    const r2z_text text = {"ab", 2, NULL};
    const r2z_input wrong[][2] = {{{0}, {.path = "a"}},
                                  {{.path = "a", .runs = runs, .count = 2}, {.path = "b"}},
                                  {{.runs = runs, .count = 2}, {.runs = runs, .count = 2}},
                                  {{.path = "a"}, {.strings = &text, .count = 1, .width = 1}}};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
        CU_ASSERT_EQUAL(r2z_build(wrong[i], 2, "out", NULL, NULL, NULL, NULL, NULL), R2Z_USAGE);
    CU_ASSERT_EQUAL(r2z_build(wrong[2], 1, NULL, NULL, NULL, NULL, NULL, NULL), R2Z_USAGE);
    CU_ASSERT_EQUAL(r2z_build(NULL, 0, "out", NULL, NULL, NULL, NULL, NULL), R2Z_USAGE);
    CU_ASSERT(access("out", F_OK) != 0);
}

static void of_a_selection(void)
{
    r2z_index *index, *selection;
    r2z_input input = {.runs = runs, .count = 2};
    ASSERT_OK(r2z_build(&input, 1, NULL, &(r2z_build_options){.collection = true}, NULL, NULL,
                        &index, &error));
    const char *const table[] = {"0", "x"};
    const r2z_select_options wrong[] = {
        {0}, {.table = table, .table_count = 1}, {.excluded = table, .excluded_count = 1}};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
        CU_ASSERT_EQUAL(r2z_select(index, NULL, 0, &wrong[i], NULL, &selection, NULL), R2Z_USAGE);
    CU_ASSERT_EQUAL(
        r2z_growth(index, &(r2z_growth_options){.by = R2Z_BY_TABLE}, NULL, NULL, NULL, NULL),
        R2Z_USAGE);
    r2z_close(index);
}

static bool take_the_name(void *context, const char *stage, uint64_t done, uint64_t total)
{
    (void)context, (void)stage, (void)done, (void)total;
    suite_write("taken", "mine", 4);
    return true;
}

static void a_file_is_spared_before_the_work_and_after_it(void)
{
    r2z_error error;
    r2z_monitor rival = {.progress = take_the_name};
    suite_write("expected", "mine", 4);
    for (int is_there = 0; is_there < 2; is_there++) {
        CU_ASSERT_EQUAL(
            r2z_build_runs(runs, 2, "taken", NULL, is_there ? NULL : &rival, NULL, &error),
            R2Z_SYSTEM);
        CU_ASSERT(error.cause == R2Z_CAUSE_SPARED_FILE && harness_same_files("taken", "expected"));
        CU_ASSERT(strcmp(error.file, "taken") == 0 && strstr(error.advice, "`force`") != NULL);
    }
    CU_ASSERT_EQUAL(
        r2z_build_runs(runs, 2, "taken", &(r2z_build_options){.force = true}, &rival, NULL, &error),
        R2Z_OK);
    r2z_close(harness_open("taken"));
}

static void an_error_has_its_parts_as_fields(void)
{
    r2z_index *index;
    r2z_error error;
    CU_ASSERT_EQUAL(r2z_open("no; such\n", &index, &error), R2Z_SYSTEM);
    CU_ASSERT_STRING_EQUAL(error.message, "no; such\\x0a: cannot open: No such file or directory");
    CU_ASSERT_STRING_EQUAL(error.file, "no; such\n");
    CU_ASSERT(error.system_error == ENOENT && error.cause == R2Z_CAUSE_OTHER &&
              *error.advice == '\0');
}

static void of_shards_and_decoding(void)
{
    r2z_build_options options = {0};
    ASSERT_OK(r2z_build_runs(runs, 2, "index", &options, NULL, NULL, &error));
    r2z_index *index = harness_open("index");
    const uint32_t wrong[][2] = {{0, 2}, {3, 2}};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
        CU_ASSERT_EQUAL(
            r2z_convert_shard(index, NULL, wrong[i][0], wrong[i][1], "out", NULL, NULL, NULL),
            R2Z_USAGE);
    ASSERT_OK(r2z_convert_file(index, NULL, NULL, "parse", NULL, NULL, &error));
    r2z_close(index);
    r2z_decode_options too_wide = {.width = 9};
    CU_ASSERT_EQUAL(r2z_decode("parse", "out", &too_wide, NULL, NULL), R2Z_USAGE);
    CU_ASSERT(access("out", F_OK) != 0);
}

CU_TestInfo suite_tests[] = {TEST(of_a_build),
                             TEST(of_inputs),
                             TEST(of_a_selection),
                             TEST(a_file_is_spared_before_the_work_and_after_it),
                             TEST(an_error_has_its_parts_as_fields),
                             TEST(of_shards_and_decoding),
                             CU_TEST_INFO_NULL};
