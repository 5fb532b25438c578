// Every flipped bit, every cut and any added bytes of an index, a parse and a part are refused.
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/support/harness.h"

static void make_files(struct recipe recipe)
{
    struct text text = harness_text("cbbbbbabaababa#abab#", true);
    harness_build(text, recipe, "index");
    r2z_index *index = harness_open("index");
    ASSERT_OK(r2z_convert_file(index, &(r2z_convert_options){.force = true}, "lz77", "parse", NULL,
                               NULL, &error));
    for (uint32_t shard = 1; shard <= r2z_index_info(index)->splits; shard++)
        ASSERT_OK(r2z_convert_shard(index, &(r2z_convert_options){.force = true}, shard, 2,
                                    shard == 1 ? "part1" : "part2", NULL, NULL, &error));
    r2z_close(index);
    free(text.symbols);
}

static r2z_status use_index(r2z_error *error)
{
    r2z_index *index;
    r2z_status status = r2z_open("damaged", &index, error);
    if (status != R2Z_OK)
        return status;
    CU_ASSERT_EQUAL(r2z_convert_shard(index, &(r2z_convert_options){.force = true}, 1, 2, "output",
                                      NULL, NULL, NULL),
                    r2z_index_info(index)->splits > 0 ? R2Z_DATA : R2Z_LIMIT);
    CU_ASSERT_EQUAL(r2z_dump_file(index, &(r2z_dump_options){.force = true}, "output", NULL, NULL),
                    R2Z_DATA);
    status = r2z_convert_file(index, &(r2z_convert_options){.force = true}, "tsv", "output", NULL,
                              NULL, error);
    CU_ASSERT_PTR_NOT_NULL(strstr(error->message, "damaged: section "));
    r2z_close(index);
    return status;
}

static r2z_status use_parse(r2z_error *error)
{
    return r2z_decode("damaged", "output", &(r2z_decode_options){.force = true}, NULL, error);
}

static r2z_status use_part(r2z_error *error)
{
    return r2z_merge(NULL, (const char *[]){"part1", "damaged"}, 2, "tsv", "output", true, NULL,
                     NULL, error);
}

static void expect(const uint8_t *bytes, size_t size, r2z_status (*use)(r2z_error *),
                   bool has_magic)
{
    r2z_error error;
    suite_write("damaged", bytes, size);
    r2z_status status = use(&error);
    CU_ASSERT_EQUAL(status, has_magic ? R2Z_DATA : R2Z_FOREIGN);
    const char *start = has_magic ? "damaged: damaged: " : "damaged: not an r2z ";
    CU_ASSERT_NSTRING_EQUAL(error.message, start, strlen(start));
    CU_ASSERT(access("output", F_OK) != 0);
}

static void damage(const char *path, r2z_status (*use)(r2z_error *))
{
    enum { MAGIC_BYTES = 8, MOST_ADDED = 100 };
    size_t size;
    uint8_t *original = suite_read(path, &size);
    uint8_t *bytes = memcpy(suite_allocate(2 * size + MOST_ADDED, 1), original, size);
    for (size_t bit = 0; bit < 8 * size; bit++) {
        bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
        expect(bytes, size, use, bit / 8 >= MAGIC_BYTES);
        bytes[bit / 8] = original[bit / 8];
    }
    for (size_t length = 0; length <= size + MOST_ADDED; length++)
        if (length != size)
            expect(bytes, length, use, length >= MAGIC_BYTES);
    memcpy(bytes + size, original, size);
    expect(bytes, 2 * size, use, true);
    printf("%zu files ", 9 * size + MOST_ADDED + 1);
    free(bytes);
    free(original);
}

static void indexes(void)
{
    for (int forward = 0; forward < 2; forward++) {
        make_files((struct recipe){.forward = forward, .splits = forward ? 2 : 0});
        damage("index", use_index);
    }
    make_files((struct recipe){.sections = R2Z_SECTIONS_LINKS});
    damage("index", use_index);
}

static void parses(void)
{
    make_files((struct recipe){0});
    damage("parse", use_parse);
}

static void parts(void)
{
    make_files((struct recipe){0});
    damage("part2", use_part);
}

CU_TestInfo suite_tests[] = {TEST(indexes), TEST(parses), TEST(parts), CU_TEST_INFO_NULL};
