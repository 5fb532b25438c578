// Texts that are long enough for threads, full windows and long rows, against the suffix-array
// parser; and the library's promises about threads and cancelling.
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "index/index.h"
#include "tests/support/harness.h"
#include "tests/support/suffix_parser.h"

static void check_parse(const uint8_t *text, const int32_t *lengths, size_t count,
                        struct parse parse)
{
    CU_ASSERT_EQUAL(parse.count, count);
    size_t wrong = 0;
    for (size_t i = 0; i < parse.count && i < count; i++) {
        r2z_phrase phrase = parse.phrases[i];
        wrong += phrase.length != (uint64_t)lengths[i] ||
                 (phrase.length == 0 ? phrase.symbol != text[phrase.position]
                                     : phrase.source >= phrase.position ||
                                           memcmp(text + phrase.source, text + phrase.position,
                                                  (size_t)phrase.length) != 0);
    }
    CU_ASSERT_EQUAL(wrong, 0);
    free(parse.phrases);
}

static void check_shards(const r2z_index *index, r2z_engine engine, bool triples)
{
    const char *parts[] = {"part3", "part1", "part2"};
    r2z_convert_options options = {
        .engine = engine, .threads = 1, .triples = triples, .force = true};
    ASSERT_OK(r2z_convert_file(index, &options, NULL, "alone", NULL, NULL, &error));
    for (uint32_t shard = 1; shard <= 3; shard++)
        ASSERT_OK(
            r2z_convert_shard(index, &options, shard, 3, parts[shard % 3], NULL, NULL, &error));
    ASSERT_OK(r2z_merge(NULL, parts, 3, NULL, "merged", true, NULL, NULL, &error));
    CU_ASSERT(harness_same_files("alone", "merged"));
}

// Leaves the forward index in "index".
static void check_bytes(uint8_t *text, size_t size, struct overrides overrides)
{
    int32_t *lengths = suite_allocate(3 * size + 2, sizeof *lengths);
    size_t count = (size_t)suffix_parse(text, (int32_t)size, lengths);
    suite_write("text", text, size);
    for (int forward = 0; forward < 2; forward++) {
        struct recipe recipe = {
            .forward = forward, .splits = 5, .threads = 1, .overrides = overrides};
        harness_build_file("text", recipe, "serial");
        recipe.threads = 4;
        harness_build_file("text", recipe, "index");
        CU_ASSERT(harness_same_files("serial", "index"));
        recipe.overrides.segment = 1000;
        recipe.overrides.tunnels = forward ? TUNNELS_WIDE : TUNNELS_NARROW;
        harness_build_file("text", recipe, "index");
        CU_ASSERT(harness_same_files("serial", "index"));
        r2z_index *index = harness_open("index");
        check_parse(text, lengths, count,
                    harness_convert(index, (r2z_convert_options){.threads = 5}));
        check_parse(text, lengths, count,
                    harness_induce(index, false, (struct induction_limits){0}));
        if (!forward)
            check_parse(text, lengths, count,
                        harness_convert(index, (r2z_convert_options){.engine = R2Z_ENGINE_PAPER,
                                                                     .threads = 2}));
        check_shards(index, R2Z_ENGINE_MOVE_TABLE, forward);
        ASSERT_OK(r2z_verify(index, true, NULL, &error));
        r2z_close(index);
    }
    free(lengths);
    free(text);
}

// Copies of a first block, with one change in `rarity`.
static uint8_t *make_copies(size_t size, size_t block, uint64_t sigma, uint64_t rarity)
{
    uint64_t seed = size + sigma;
    uint8_t *text = suite_allocate(size, 1);
    for (size_t i = 0; i < size; i++)
        text[i] = i < block || suite_random(&seed, rarity) == 0
                      ? (uint8_t)suite_random(&seed, sigma)
                      : text[i - block];
    return text;
}

static void similar_genomes(void)
{
    check_bytes(make_copies(300000, 30000, 4, 100), 300000, (struct overrides){0});
}

static void revisions_of_bytes(void)
{
    check_bytes(make_copies(300000, 2000, 256, 300), 300000, (struct overrides){0});
}

static void splits_that_never_meet(void)
{
    check_bytes(make_copies(400000, 3, 3, 150000), 400000, (struct overrides){0});
}

// Left to itself, the builder cuts such rows in any text of fewer than 33 million symbols.
static void rows_past_65535_symbols(void)
{
    enum { SIZE = 400000 };
    uint8_t *text = make_copies(SIZE, 3000, 4, 500);
    memset(text + 20000, 1, 150000);
    memset(text + 200000, 1, 180000);
    check_bytes(text, SIZE, (struct overrides){.offset_bits = 20});
    r2z_index *index = harness_open("index");
    uint64_t longest = 0;
    for (uint64_t row = 0; row < index->params.rows; row++)
        longest = max_u64(longest, table_get(index_table(index), row).length);
    CU_ASSERT(longest > UINT16_MAX && params_open_close_bytes(&index->params) == 4);
    r2z_close(index);
}

static void *convert_beside(void *index)
{
    r2z_convert_options options = {.threads = 2, .force = true};
    return r2z_convert_file(index, &options, NULL, "beside", NULL, NULL, NULL) == R2Z_OK ? index
                                                                                         : NULL;
}

static r2z_index *make_index(void)
{
    uint8_t *text = make_copies(400000, 50000, 4, 50);
    suite_write("text", text, 400000);
    free(text);
    ASSERT_OK(harness_try_file("text", "index", (r2z_build_options){.format = "text"}, &error));
    return harness_open("index");
}

static void callers_share_an_index(void)
{
    r2z_index *index = make_index();
    pthread_t thread;
    void *result = NULL;
    CU_ASSERT_FATAL(pthread_create(&thread, NULL, convert_beside, index) == 0);
    ASSERT_OK(r2z_convert_file(index, &(r2z_convert_options){.force = true}, NULL, "own", NULL,
                               NULL, &error));
    pthread_join(thread, &result);
    CU_ASSERT(result == index && harness_same_files("own", "beside"));
    r2z_close(index);
}

static bool count_down(void *context, const char *stage, uint64_t done, uint64_t total)
{
    CU_ASSERT(stage[0] != '\0' && (total == 0 || done <= total));
    return --*(int *)context > 0;
}

static bool refuse_phrase(void *context, const r2z_phrase *phrase)
{
    (void)context;
    return phrase->position < 300000;
}

static void every_report_can_cancel(void)
{
    r2z_index *index = make_index();
    int left;
    r2z_monitor monitor = {.progress = count_down, .context = &left};
    for (int building = 0; building < 2; building++) {
        r2z_status status = R2Z_STOPPED;
        for (int reports = 1; status == R2Z_STOPPED; reports += 1 + reports / 4) {
            left = reports;
            status = building ? r2z_build(&(r2z_input){.path = "text"}, 1, "output",
                                          &(r2z_build_options){.format = "text", .force = true},
                                          &monitor, NULL, NULL, NULL)
                              : r2z_convert_file(index, &(r2z_convert_options){.force = true}, NULL,
                                                 "output", &monitor, NULL, NULL);
            CU_ASSERT_EQUAL(status, left > 0 ? R2Z_OK : R2Z_STOPPED);
            CU_ASSERT_EQUAL(unlink("output") == 0, status == R2Z_OK);
        }
    }
    CU_ASSERT_EQUAL(r2z_convert(index, NULL, refuse_phrase, NULL, NULL, NULL), R2Z_STOPPED);
    r2z_close(index);
}

CU_TestInfo suite_tests[] = {TEST(similar_genomes),
                             TEST(revisions_of_bytes),
                             TEST(splits_that_never_meet),
                             TEST(rows_past_65535_symbols),
                             TEST(callers_share_an_index),
                             TEST(every_report_can_cancel),
                             CU_TEST_INFO_NULL};
