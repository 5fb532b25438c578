// Options that the tools never pass, which the library must refuse itself.
#include <unistd.h>

#include "tests/support/harness.h"

static const r2z_run runs[] = {{'a', 3}, {0, 1}};

static void of_a_build(void)
{
    const r2z_build_options wrong[] = {{.splits = R2Z_MAX_SPLITS + 1},
                                       {.sections = (r2z_sections)(R2Z_SECTIONS_RUNS + 1)},
                                       {.order = R2Z_ORDER_BYTE},
                                       {.primary = 1},
                                       {.reserved = {1}}};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
        CU_ASSERT_EQUAL(r2z_build_runs(runs, 2, "out", &wrong[i], NULL, NULL, NULL), R2Z_USAGE);
    r2z_build_options options = {.order = (r2z_order)(R2Z_ORDER_BYTE + 1)};
    suite_write("a.bwt", "aaa$", 4);
    CU_ASSERT_EQUAL(r2z_build_file("a.bwt", "out", &options, NULL, NULL, NULL), R2Z_USAGE);
    CU_ASSERT(access("out", F_OK) != 0);
}

static void of_shards_and_decoding(void)
{
    r2z_build_options options = {.sections = R2Z_SECTIONS_LINKS};
    ASSERT_OK(r2z_build_runs(runs, 2, "index", &options, NULL, NULL, &error));
    r2z_index *index = harness_open("index");
    const uint32_t wrong[][2] = {{0, 2}, {3, 2}, {1, R2Z_MAX_SPLITS + 1}};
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

CU_TestInfo suite_tests[] = {TEST(of_a_build), TEST(of_shards_and_decoding), CU_TEST_INFO_NULL};
