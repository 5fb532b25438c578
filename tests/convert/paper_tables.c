// The paper's examples and figures. Its positions count from 1, and so do the tables here.
#include <stdlib.h>

#include "convert/paper/paper_engine.h"
#include "index/rmq.h"
#include "tests/support/harness.h"

enum { N = 12, R = 9, I = 1, M = 2, P = 3, S = 4 };

static const uint64_t suffix_array[N] = {12, 11, 8, 5, 2, 1, 10, 9, 7, 4, 6, 3};

static r2z_index *index_of(const char *letters)
{
    struct text text = harness_text(letters, false);
    harness_build(text, (struct recipe){.splits = 1}, "index");
    free(text.symbols);
    return harness_open("index");
}

static void section_2_3_the_parse(void)
{
    static r2z_phrase expected[] = {{0, 0, 0, 'a', false}, {1, 0, 0, 'b', false},
                                    {2, 0, 3, 0, false},   {5, 0, 4, 0, false},
                                    {9, 8, 4, 0, false},   {13, 0, 0, 'c', false}};
    static const uint64_t papers_sources[] = {0, 0, 12, 11, 3, 0};
    r2z_index *index = index_of("cbbbbbabaababa");
    for (r2z_engine engine = R2Z_ENGINE_DEFAULT; engine <= R2Z_ENGINE_PAPER; engine++) {
        struct parse parse = harness_convert(index, (r2z_convert_options){.engine = engine});
        CU_ASSERT(harness_same_phrases(parse, (struct parse){.phrases = expected, .count = 6}));
        for (size_t i = 2; i < 5; i++)
            CU_ASSERT_EQUAL(14 - parse.phrases[i].source - parse.phrases[i].length + 1,
                            papers_sources[i]);
        free(parse.phrases);
    }
    r2z_close(index);
}

static void figure_1_l_and_lf(void)
{
    static const uint64_t lf[N] = {2, 7, 9, 10, 6, 1, 8, 3, 11, 12, 4, 5};
    r2z_index *index = index_of("mississippi");
    for (uint64_t y = 0; y < N; y++) {
        struct place place = paper_locate(index, y);
        uint64_t symbol = table_get(index_table(index), place.row).symbol;
        CU_ASSERT_EQUAL(index_value(index, symbol), (uint8_t) "ipssm\0pissii"[y]);
        CU_ASSERT_EQUAL(paper_rank(index, symbol, y) + 1, lf[y]);
        place = table_step(index_table(index), place, false);
        CU_ASSERT_EQUAL(predecessor_get(index_set(index, SECTION_L_STARTS), place.row) +
                            place.offset + 1,
                        lf[y]);
    }
    r2z_close(index);
}

static void section_2_1_intervals(void)
{
    r2z_index *index = index_of("mississippi");
    CU_ASSERT(paper_rank(index, P, 0) + 1 == 7 && paper_rank(index, P, N) == 8);
    uint64_t begin = paper_rank(index, I, 0);
    uint64_t end = paper_rank(index, I, N);
    CU_ASSERT(paper_rank(index, S, begin) + 1 == 9 && paper_rank(index, S, end) == 10);
    r2z_close(index);
}

// The subarrays are (12) (11) (8) (5 2) (1) (10) (9) (7 4) (6 3). The row of L that maps to SA
// value v is walked at time n - 1 - v, and the terminator's last of all.
static void figure_2_the_partitioned_suffix_array(void)
{
    static const uint64_t z[R] = {1, 2, 3, 4, 6, 7, 8, 9, 11};
    static const uint64_t x[R] = {5, 1, 7, 9, 4, 2, 6, 3, 8};
    static const uint64_t m[R] = {12, 11, 8, 5, 1, 10, 9, 7, 6};
    r2z_index *index = index_of("mississippi");
    CU_ASSERT_FATAL(index->params.rows == R);
    for (uint64_t i = 0; i < R; i++) {
        CU_ASSERT_EQUAL(predecessor_get(index_set(index, SECTION_F_STARTS), i) + 1, z[i]);
        CU_ASSERT_EQUAL(predecessor_get(index_set(index, SECTION_F_ORDER), i) % R + 1, x[i]);
        CU_ASSERT_EQUAL(packed_get(index_array(index, SECTION_EARLIEST), i),
                        (2 * N - 1 - m[i]) % N);
        CU_ASSERT_EQUAL(suffix_array[z[i] - 1], m[i]);
    }
    CU_ASSERT_EQUAL(
        rmq_min(index_array(index, SECTION_EARLIEST), index_array(index, SECTION_RMQ), 3, 8),
        N - 1 - 10);
    r2z_close(index);
}

// Lemma 4 and Algorithm 2: with "issippi" walked, "ssi" has a right occurrence three places on,
// and "mi" has none.
static void section_4_1_open_close_and_the_query(void)
{
    r2z_index *index = index_of("mississippi");
    struct open_close open_close;
    CU_ASSERT_FATAL(open_close_load(&open_close, index, 0, &(struct error){0}));
    struct paper_search search = {0, N, 0};
    struct place place = {0, 0};
    for (uint64_t time = 0; time < N - 1; time++) {
        struct move row = table_get(index_table(index), place.row);
        if (time >= 6) {
            CU_ASSERT_EQUAL(paper_extend(index, &open_close, &search, row.symbol, time),
                            row.symbol != M);
            CU_ASSERT(time < 7 || search.distance == 3);
        }
        open_close_enter(&open_close,
                         (struct visit){place.row, {place.offset, row.length - 1 - place.offset}},
                         time, false);
        place = table_step(index_table(index), place, false);
    }
    // The subarray (7 4) is the image of row 2: its open has SA value 7, and its close 4.
    CU_ASSERT(open_close_get(&open_close, 2, ABOVE, false) == 2 &&
              N - open_close_stamp(&open_close, 2, ABOVE) == 7);
    CU_ASSERT(open_close_get(&open_close, 2, BELOW, false) == 2 &&
              N - open_close_stamp(&open_close, 2, BELOW) == 4);
    open_close_free(&open_close);
    r2z_close(index);
}

CU_TestInfo suite_tests[] = {TEST(section_2_3_the_parse),
                             TEST(figure_1_l_and_lf),
                             TEST(section_2_1_intervals),
                             TEST(figure_2_the_partitioned_suffix_array),
                             TEST(section_4_1_open_close_and_the_query),
                             CU_TEST_INFO_NULL};
