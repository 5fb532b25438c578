// Takes the example of spec/induction.md through the product's stages. Each table that they give
// must stand in that page, letter for letter.
#include <stdlib.h>

#include "builder/builder.h"
#include "builder/induction/passes.h"
#include "convert/induction/passes.h"
#include "tests/support/harness.h"

static const char TEXT[] = "aabaaabaaa";
enum { DEPTH = 2, MOST = 16 };

static FILE *table;
static char *table_text;
static size_t table_size;

static void begin_table(const char *heads)
{
    table = open_memstream(&table_text, &table_size);
    CU_ASSERT_PTR_NOT_NULL_FATAL(table);
    fprintf(table, "```text\n%s", heads);
}

static void end_table(void)
{
    fputs("```\n", table);
    fclose(table);
    size_t size;
    char *page = (char *)suite_read(suite_path("../spec/induction.md"), &size);
    if (strstr(page, table_text) == NULL) {
        fputs(table_text, stderr);
        CU_FAIL("this table is not in the page");
    }
    free(page);
    free(table_text);
}

static void print_line(const char *name, const uint64_t *values, uint64_t count, bool letters)
{
    fprintf(table, "%-8s", name);
    for (uint64_t i = 0; i < count; i++)
        fprintf(table, letters ? "%3c" : "%3d", (int)(letters && values[i] == 0 ? '$' : values[i]));
    fputc('\n', table);
}

static void prove(struct builder *builder, struct error *error)
{
    struct text text = harness_text(TEXT, false), bwt = harness_bwt(text);
    struct runs runs = {0};
    for (size_t i = 0; i < bwt.size; i++)
        runs_add(&runs, bwt.symbols[i], 1, error);
    *builder = (struct builder){0};
    team_open(&builder->team, 1, NULL, error);
    r2z_build_options options = {.forward = true, .sections = R2Z_SECTIONS_LINKS};
    struct overrides overrides = {.sets_depth = true, .depth = DEPTH};
    CU_ASSERT_FATAL(builder_prove_runs(builder, &runs, &options, overrides));
    CU_ASSERT_FATAL(builder_need_table(builder, &builder->team));
    runs_free(&runs);
    free(bwt.symbols);
    free(text.symbols);
}

// The times and the LCPs are the suffix array's, and the links are held against those below.
static void the_bwt(void)
{
    struct error error = {0};
    struct builder builder;
    prove(&builder, &error);
    const struct lf_table *lf = &builder.table;
    struct text text = harness_text(TEXT, false);
    size_t n, *suffixes = reference_suffixes(text, &n);
    struct neighbour_above *neighbours = reference_neighbours(text, false, &n);
    const char *names[] = {"position", "F", "L", "row", "LF", "time", "LCP"};
    uint64_t lines[7][MOST] = {{0}};
    for (uint64_t y = 0; y < n; y++) {
        struct place place = lf_settle(lf, (struct place){0, y}), image = lf_aim(lf, place);
        lines[0][y] = y;
        lines[2][y] = builder.values[lf_symbol(lf, place.row)];
        lines[3][y] = place.row;
        lines[4][y] = lf_start(lf, image.row) + image.offset;
        lines[1][lines[4][y]] = lines[2][y];
        lines[5][y] = suffixes[y];
        lines[6][y] = neighbours[suffixes[y]].lcp;
    }
    begin_table("");
    for (size_t line = 0; line < 7; line++)
        print_line(names[line], lines[line], n, line == 1 || line == 2);
    end_table();

    begin_table("row  head  its LCP  its ray\n");
    for (unsigned row = 0; row < lf->rows; row++) {
        const uint8_t *head = lf_spare(lf, row);
        bool is_short = head_state(head) == HEAD_SHORT;
        char digit[] = {(char)('0' + (is_short ? head_short_lcp(head) : 0)), 0};
        fprintf(table, "%3u %5d %8s  %s\n", row, (int)lf_start(lf, row), is_short ? digit : "long",
                head_state(head) == HEAD_WAITS ? "waits" : "has started");
    }
    end_table();
    free(neighbours);
    free(suffixes);
    free(text.symbols);
    builder_free(&builder);
}

// A band is a line: o marks where it starts, and > where it goes.
static void print_band(const char *name, uint64_t from, uint64_t to, uint64_t width, uint64_t top)
{
    fprintf(table, "%-8s", name);
    for (uint64_t i = 0; i < top; i++)
        fprintf(table, "%3s",
                i - from < width ? (i - to < width ? "o>" : "o")
                : i - to < width ? ">"
                                 : ".");
    fputc('\n', table);
}

static void print_scale(const char *name, uint64_t top)
{
    uint64_t numbers[MOST];
    for (uint64_t i = 0; i < top; i++)
        numbers[i] = i;
    print_line(name, numbers, top, false);
}

static void print_turns(struct builder *builder)
{
    const struct worded_induction *induction = (struct worded_induction *)builder->wide;
    struct rewind *rewind = suite_allocate(1, sizeof *rewind);
    rewind_start(rewind, &induction->turns, "", &builder->team);
    size_t count = rewind_next(rewind, builder->wide->times.bytes, builder->wide->times.size);
    CU_ASSERT_EQUAL(count, builder->wide->turns);
    begin_table("turn  loser  winner  the winner\n");
    for (size_t turn = 1; turn <= count; turn++) {
        struct undo undo = rewind->batch[count - turn];
        fprintf(table, "%4zu %6c %7c  %s\n", turn, (int)('A' + undo.loser),
                (int)('A' + undo.winner),
                undo.code & TURN_TIE        ? "is used up"
                : undo.code & TURN_PREPENDS ? "arrives"
                                            : "leaves");
    }
    end_table();
    free(rewind);
}

static void the_tunnels_and_the_induction(void)
{
    struct error error = {0};
    struct builder builder;
    prove(&builder, &error);
    struct induction *induction = builder.wide;
    struct pieces *pieces = &induction->pieces;
    struct exchange exchange;
    CU_ASSERT_FATAL(tunnels_walk(&exchange, &(struct row_notes){0}, NULL, pieces, &builder.table,
                                 &builder.params, &builder.team));
    CU_ASSERT_FATAL(induction->calls->times(induction, true, &builder.team));
    CU_ASSERT_FATAL(induction->calls->lcps(induction, &builder.team));

    begin_table("piece  position  width  steps\n");
    for (unsigned i = 0; i < pieces->records.count; i++)
        fprintf(table, "%5c %9d %6d %6d\n", 'A' + i,
                (int)records_get(&exchange.records, i, exchange.position),
                (int)piece_width(pieces, i), (int)piece_length(pieces, i));
    end_table();
    begin_table("");
    print_scale("number", pieces->positions);
    for (unsigned i = 0; i < pieces->records.count; i++)
        print_band((char[]){(char)('A' + i), 0}, records_get(&exchange.records, i, exchange.from),
                   records_get(&exchange.records, i, exchange.to), piece_width(pieces, i),
                   pieces->positions);
    end_table();
    print_turns(&builder);
    begin_table("piece  first  last\n");
    for (unsigned i = 0; i < pieces->records.count; i++)
        fprintf(table, "%5c %6d %5d\n", 'A' + i,
                (int)records_get(&induction->times, i, induction->first),
                (int)records_get(&induction->times, i, induction->last));
    end_table();
    records_free(&exchange.records);
    builder_free(&builder);
}

static void print_links(const r2z_index *index)
{
    begin_table("");
    print_scale("time", index->params.n);
    for (unsigned side = LEAVING; side <= ARRIVING; side++) {
        struct link_reader reader = links_open_list(index_links(index), side);
        for (struct link link; reader.left > 0 && links_read(&reader, &link);) {
            char name[32];
            snprintf(name, sizeof name, "lcp %d", (int)link.lcp);
            print_band(name, (side == LEAVING ? link.end : link.other) - link.width,
                       (side == LEAVING ? link.other : link.end) - link.width, link.width,
                       index->params.n);
        }
    }
    end_table();
}

static void print_matches(const r2z_index *index)
{
    struct error error = {0};
    struct matches matches;
    struct part part = {.index = index};
    CU_ASSERT_FATAL(matches_open(&matches, 100, &error));
    CU_ASSERT(phi_sweep(&part, &matches, &error));
    begin_table("begin  end  distance\n");
    for (const uint8_t *item = matches.last; item > matches.items; item -= MATCH_BYTES) {
        struct match match = match_load(item);
        if (match.end > match.begin)
            fprintf(table, "%5u %4u %9u\n", match.begin, match.end, match.distance);
    }
    end_table();
    matches_free(&matches);
}

static void the_links_the_matches_and_the_phrases(void)
{
    struct text text = harness_text(TEXT, false);
    harness_build(text, (struct recipe){.forward = true}, "index");
    r2z_index *index = harness_open("index");
    harness_check_links(index, text, true);
    print_links(index);
    print_matches(index);
    struct parse parse = harness_convert(index, (r2z_convert_options){0});
    harness_check_parse(text, parse, false);
    begin_table("position  source  phrase\n");
    for (const r2z_phrase *phrase = parse.phrases; phrase < parse.phrases + parse.count; phrase++)
        fprintf(table, "%8d %7c  %.*s\n", (int)phrase->position,
                phrase->length > 0 ? (int)('0' + phrase->source) : '-',
                (int)max_u64(phrase->length, 1), &TEXT[phrase->position]);
    end_table();
    free(parse.phrases);
    r2z_close(index);
    free(text.symbols);
}

CU_TestInfo suite_tests[] = {TEST(the_bwt), TEST(the_tunnels_and_the_induction),
                             TEST(the_links_the_matches_and_the_phrases), CU_TEST_INFO_NULL};
