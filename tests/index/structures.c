// The predecessor search, the range minimum query and the balancing, against plain scans.
#include "builder/builder.h"
#include "index/index.h"
#include "index/rmq.h"
#include "input/runs.h"
#include "tests/support/harness.h"

static uint64_t count_below(const uint64_t *keys, uint64_t count, uint64_t bound)
{
    uint64_t low = 0;
    while (low < count) {
        uint64_t middle = (low + count) / 2;
        if (keys[middle] < bound)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

// Gaps are below `gap`, with a jump below `jump` after every `cluster` keys. Returns the trie's
// size.
static uint64_t check_predecessor(size_t count, uint64_t gap, uint64_t cluster, uint64_t jump)
{
    uint64_t seed = count;
    uint64_t *keys = suite_allocate(count, sizeof *keys);
    uint64_t universe = 0;
    for (size_t i = 0; i < count; i++) {
        keys[i] = universe + suite_random(&seed, i % cluster == 0 ? jump : gap);
        universe = keys[i] + 1;
    }
    struct error error = {0};
    struct predecessor set;
    size_t size;
    uint8_t *bytes = predecessor_build(keys, count, universe, &size, &error);
    CU_ASSERT_FALSE(predecessor_view(&set, bytes, size - 8, count, universe));
    CU_ASSERT_FATAL(predecessor_view(&set, bytes, size, count, universe));
    size_t wrong = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t anywhere = suite_random(&seed, universe + 2);
        uint64_t near = keys[i] + suite_random(&seed, 1 << 20);
        wrong += predecessor_get(&set, i) != keys[i] || predecessor_below(&set, keys[i]) != i ||
                 predecessor_find(&set, keys[i]) != i ||
                 predecessor_below(&set, anywhere) != count_below(keys, count, anywhere) ||
                 predecessor_below(&set, near) != count_below(keys, count, near);
    }
    CU_ASSERT_EQUAL(wrong, 0);
    memory_free(bytes);
    free(keys);
    return set.trie.slot_count;
}

static void even_keys_need_no_trie(void)
{
    for (size_t count = 1; count < 300; count++)
        CU_ASSERT_EQUAL(check_predecessor(count, 1 + count % 50, count, 10), 0);
    CU_ASSERT_EQUAL(check_predecessor(50000, 1000, 50000, 1), 0);
}

static void crowded_keys_use_the_trie(void)
{
    CU_ASSERT(check_predecessor(120000, 3, 30011, UINT64_C(1) << 44) > 0);
    CU_ASSERT(check_predecessor(100000, 5000, 9000, UINT64_C(1) << 58) > 0);
}

static void minima_match_a_scan(void)
{
    static const uint64_t counts[] = {1, 15, 16, 17, 255, 256, 257, 512, 1000, 9000};
    uint64_t seed = 1;
    for (size_t k = 0; k < sizeof counts / sizeof *counts; k++) {
        struct error error = {0};
        struct packed values = {NULL, counts[k], 41};
        struct packed rmq = {NULL, rmq_count(counts[k]), 41};
        if (!packed_allocate(&values, &error) || !packed_allocate(&rmq, &error))
            abort();
        for (uint64_t i = 0; i < values.count; i++)
            packed_put(&values, i, suite_random(&seed, UINT64_C(1) << 41));
        rmq_build(&values, &rmq);
        size_t wrong = 0;
        for (uint64_t from = 0; from < values.count; from += 1 + from / 20) {
            uint64_t least = UINT64_MAX;
            for (uint64_t to = from; to <= values.count; to++) {
                wrong += rmq_min(&values, &rmq, from, to) != least;
                least = min_u64(least, packed_get(&values, to));
            }
        }
        CU_ASSERT_EQUAL(wrong, 0);
        memory_free(values.bytes);
        memory_free(rmq.bytes);
    }
}

// One long run whose image lies over thousands of short ones, under LF and under FL.
static void no_step_skips_many_rows(void)
{
    enum { SHORT_RUNS = 20000 };
    for (int forward = 0; forward < 2; forward++) {
        struct error error = {0};
        struct runs runs = {0};
        if (forward)
            runs_add(&runs, 0, 1, &error);
        for (uint64_t i = 0; i < SHORT_RUNS; i++)
            runs_add(&runs, 2 + i % 2, 1, &error);
        runs_add(&runs, 1, SHORT_RUNS, &error);
        if (!forward)
            runs_add(&runs, 0, 1, &error);
        struct params params = {.n = 2 * SHORT_RUNS + 1,
                                .r = runs_count(&runs),
                                .sigma = 4,
                                .strings = 1,
                                .direction = forward ? R2Z_FORWARD : R2Z_REVERSED};
        struct team team = {3, .eager = true, .error = &error};
        CU_ASSERT_FATAL(balance_rows(&runs.array, &params, (struct overrides){0}, &team));
        CU_ASSERT(params.rows > params.r + SHORT_RUNS / MOST_SKIPS &&
                  params.rows < params.r * 8 / 7);
        struct move_table table = table_view(&params, suite_allocate((size_t)params.rows, 16));
        struct packed l_order = {suite_allocate((size_t)params.rows, 8), params.rows, 32};
        CU_ASSERT(images_fill_table(&runs.array, &params, &(struct string_end){0, params.n}, &table,
                                    &l_order, &error));
        uint64_t most = 0;
        for (uint64_t row = 0; row < table.rows; row++) {
            struct move move = table_get(&table, row);
            struct place last = table_step(&table, (struct place){row, move.length - 1}, false);
            most = max_u64(most, last.row - move.to.row);
        }
        CU_ASSERT(most <= MOST_SKIPS);
        free(l_order.bytes);
        free(table.bytes);
        runs_free(&runs);
    }
}

static bool always(void *context, uint64_t done)
{
    (void)context, (void)done;
    return true;
}

// What a shard of a very large index checks.
static void a_range_of_splits_is_checked(void)
{
    struct text text = harness_text("abaababaabaababaababa", false);
    harness_build(text, (struct recipe){.splits = 4}, "index");
    r2z_index *index = harness_open("index");
    size_t size;
    uint8_t *bytes = suite_read("index", &size);
    bytes[index_section(index, SECTION_TIMES, 2)->offset] ^= 1;
    r2z_close(index);
    suite_write("index", bytes, size);
    index = harness_open("index");
    for (uint64_t split = 0; split < 4; split++)
        CU_ASSERT_EQUAL(check_index(index, (struct range){split, split + 1},
                                    (struct progress){always, NULL}, &(struct error){0}),
                        split != 2);
    r2z_close(index);
    free(bytes);
    free(text.symbols);
}

CU_TestInfo suite_tests[] = {TEST(even_keys_need_no_trie),       TEST(crowded_keys_use_the_trie),
                             TEST(minima_match_a_scan),          TEST(no_step_skips_many_rows),
                             TEST(a_range_of_splits_is_checked), CU_TEST_INFO_NULL};
