// Known texts of more than 2^32 symbols, of which no test walks more than a little.
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "convert/engine.h"
#include "tests/support/harness.h"
#include "tests/support/spelled.h"

// Multiplying each run of a collection's BWT by COPIES repeats each string so often. The strings
// have enough runs for a second thread, and the last of them and the last split lie past 2^32.
enum { STRINGS = 4, SIZE = 50001, MUTATIONS = 50, COPIES = 30000 };
enum { SPLITS = 8, WALKED_SYMBOLS = 10 * SIZE };

struct checker {
    struct text once; // S with one copy of each string
    bool triples;
    uint64_t stop;  // no phrase is taken once `next` has come so far
    uint64_t count; // of the phrases
    uint64_t next;  // where the next phrase must start, once there has been one
    uint64_t wrong, far_sources, far_distances;
};

// Where a position of S is in `once`.
static size_t folded(uint64_t position)
{
    return (size_t)(position / SIZE / COPIES * SIZE + position % SIZE);
}

static bool check_phrase(void *context, const r2z_phrase *phrase)
{
    struct checker *checker = context;
    const uint64_t *symbols = checker->once.symbols;
    size_t at = folded(phrase->position), from = folded(phrase->source);
    size_t length = phrase->position / SIZE % COPIES == 0
                        ? reference_copy_length(checker->once, at, checker->triples)
                        : SIZE - 1 - at % SIZE;
    bool has_symbol = checker->triples || length == 0;
    bool true_source =
        length == 0 ||
        (phrase->source < phrase->position &&
         (from == at || memcmp(symbols + from, symbols + at, length * sizeof *symbols) == 0));
    checker->wrong += (checker->count > 0 && phrase->position != checker->next) ||
                      phrase->length != length || !true_source || phrase->reverse ||
                      phrase->symbol != (has_symbol ? symbols[at + length] : 0);
    checker->far_sources += phrase->source > UINT32_MAX;
    checker->far_distances += length > 0 && phrase->position - phrase->source > UINT32_MAX;
    checker->next = phrase->position + length + has_symbol;
    checker->count++;
    return checker->next < checker->stop;
}

// Walks from the start of a shard to the checker's stop.
static struct checker check_shard(const r2z_index *index, enum engine_id engine, uint32_t shard,
                                  struct checker checker)
{
    struct part part = {.index = index,
                        .engine = engine,
                        .triples = checker.triples,
                        .shard = shard,
                        .shards = SPLITS,
                        .taker = {check_phrase, &checker}};
    greedy_parse(&part, &(struct parse_trailer){0}, &(struct error){0});
    CU_ASSERT(checker.wrong == 0 && checker.next >= checker.stop);
    return checker;
}

static void check_engines(const r2z_index *index, struct text once, bool triples)
{
    struct checker whole = {once, .triples = triples, .stop = UINT64_MAX};
    r2z_convert_options options = {R2Z_ENGINE_INDUCTION, .threads = 2, .triples = triples,
                                   .force = true};
    ASSERT_OK(r2z_convert(index, &options, check_phrase, &whole, NULL, &error));
    CU_ASSERT(whole.wrong == 0 && whole.far_sources > 0 && whole.next == index->info.length);

    struct checker walked = {once, .triples = triples,
                             .stop = index_split(index, SPLITS - 1).time + WALKED_SYMBOLS};
    CU_ASSERT(check_shard(index, ENGINE_MOVE, SPLITS, walked).far_sources > 0);
    if (params_forward(&index->params)) {
        // The shard before starts just ahead of the last string, which copies from the first.
        walked.stop = (uint64_t)(STRINGS - 1) * COPIES * SIZE + SIZE;
        CU_ASSERT(check_shard(index, ENGINE_MOVE, SPLITS - 1, walked).far_distances > 0);
    } else {
        CU_ASSERT(check_shard(index, ENGINE_PAPER, SPLITS, walked).far_sources > 0);
    }
}

static bool check_string(void *next, const r2z_string *string)
{
    bool right = string->start == *(uint64_t *)next && string->length == SIZE - 1;
    *(uint64_t *)next += SIZE;
    return right;
}

// Extracts a region of less than a line.
static void check_region(const r2z_index *index, uint64_t string, uint64_t from,
                         const uint64_t *symbols, size_t count)
{
    char region[64];
    snprintf(region, sizeof region, "%" PRIu64 ":%" PRIu64 "-%" PRIu64, string, from + 1,
             from + count);
    ASSERT_OK(r2z_extract(index, (const char *[]){region}, 1, "region",
                          &(r2z_extract_options){.force = true}, NULL, &error));
    size_t size;
    uint8_t *bytes = suite_read("region", &size);
    CU_ASSERT_FATAL(size == strlen(region) + count + 3);
    for (size_t i = 0; i < count; i++)
        CU_ASSERT_EQUAL(bytes[size - 1 - count + i], symbols[i]);
    free(bytes);
}

static void repeated_strings(void)
{
    uint64_t seed = 1;
    size_t n = (size_t)STRINGS * SIZE;
    struct text text = {suite_allocate(n, sizeof(uint64_t)), n, true};
    for (size_t i = 0; i < n; i++) {
        bool fresh = i < SIZE || suite_random(&seed, SIZE) < MUTATIONS;
        if ((i + 1) % SIZE != 0)
            text.symbols[i] = fresh ? 1 + suite_random(&seed, 4) : text.symbols[i % SIZE];
    }
    struct text reversed = reference_reverse(text);
    uint64_t *bwt = reference_bwt(text, &n);
    r2z_run *runs = suite_allocate(n, sizeof *runs);
    for (size_t i = 0; i < n; i++)
        runs[i] = (r2z_run){bwt[i], COPIES};
    for (int forward = 0; forward < 2; forward++) {
        r2z_build_options options = {
            .splits = SPLITS, .threads = 2, .collection = true, .forward = forward, .force = true};
        ASSERT_OK(r2z_build_runs(runs, n, "index", &options, NULL, NULL, &error));
        r2z_index *index = harness_open("index");
        ASSERT_OK(r2z_verify(index, true, NULL, &error));
        CU_ASSERT(index->params.row_bytes == 8);
        check_engines(index, forward ? text : reversed, forward);
        ASSERT_OK(r2z_index_strings(index, check_string, &(uint64_t){0}, &error));
        check_region(index, STRINGS * COPIES - 1, 100, text.symbols + n - SIZE + 100, 50);
        r2z_close(index);
    }
    free(runs);
    free(bwt);
    free(reversed.symbols);
    free(text.symbols);
}

// The phrases tile S with true copies and symbols, and no copy could go on from its source.
static void check_parse(const struct spelled *text, struct parse parse, bool triples)
{
    uint64_t position = 0;
    for (const r2z_phrase *phrase = parse.phrases; phrase < parse.phrases + parse.count; phrase++) {
        uint64_t end = position + phrase->length;
        bool has_symbol = triples || phrase->length == 0;
        CU_ASSERT_FATAL(phrase->position == position && end + has_symbol <= text->length);
        CU_ASSERT(phrase->symbol == (has_symbol ? spelled_symbol(text, end) : 0));
        if (phrase->length > 0) {
            CU_ASSERT_FATAL(phrase->source < position);
            CU_ASSERT(spelled_equal(text, phrase->source, position, phrase->length));
            CU_ASSERT(end + triples == text->length ||
                      spelled_symbol(text, phrase->source + phrase->length) !=
                          spelled_symbol(text, end));
        }
        position = end + has_symbol;
    }
    CU_ASSERT_EQUAL(position, text->length);
}

// BEDPE counts in the text as it was given.
static void print_interval(FILE *bedpe, const struct spelled *text, uint64_t at, uint64_t length)
{
    uint64_t start = text->forward ? at : text->length - at - length;
    fprintf(bedpe, "0\t%" PRIu64 "\t%" PRIu64, start, start + length);
}

// A stored part by induction, which holds one half of the phrases.
static void write_part(const r2z_index *index, struct parse parse, uint32_t shard, const char *path)
{
    struct error error = {0};
    struct sink sink;
    struct parse_writer writer;
    struct parse_header header =
        part_header(&(struct part){index, ENGINE_INDUCTION, .shard = shard, .shards = 2});
    size_t first = shard == 1 ? 0 : parse.count / 2,
           end = shard == 1 ? parse.count / 2 : parse.count;
    CU_ASSERT_FATAL(sink_open(&sink, path, true, NULL, &error) &&
                    parse_write_begin(&writer, &sink, FILE_PART, &header));
    for (const r2z_phrase *it = parse.phrases + first; it < parse.phrases + end; it++)
        CU_ASSERT(parse_write(&writer, it));
    struct parse_trailer trailer = {.phrases = end - first,
                                    .start = parse.phrases[first].position,
                                    .end = shard == 1 ? parse.phrases[end].position : header.length,
                                    .next = shard == 1 ? 2 : 0};
    CU_ASSERT(parse_write_end(&writer, &trailer) && sink_commit(&sink));
    XXH3_freeState(writer.digest);
    sink_close(&sink);
}

// Merged parts pass the pairs through both the `lz77` coding and the `tsv` one.
static void check_files(const r2z_index *index, const struct spelled *text, struct parse parse)
{
    FILE *tsv = fopen("true.tsv", "w"), *bedpe = fopen("true.bedpe", "w");
    CU_ASSERT_FATAL(tsv != NULL && bedpe != NULL);
    uint8_t *records = suite_allocate(parse.count, 16);
    struct parse first = harness_convert(index, (r2z_convert_options){.leftmost = true});
    CU_ASSERT_EQUAL_FATAL(first.count, parse.count);
    for (size_t i = 0; i < parse.count; i++) {
        r2z_phrase phrase = parse.phrases[i];
        uint64_t second = phrase.source + phrase.symbol;
        fprintf(tsv, "%" PRIu64 "\t%" PRIu64 "\t%" PRIu64 "\n", phrase.position, second,
                phrase.length);
        store_le(records + 16 * i, 8, second);
        store_le(records + 16 * i + 8, 8, phrase.length);
        print_interval(bedpe, text, phrase.position, max_u64(phrase.length, 1));
        fputs(phrase.length > 0 ? "\t" : "\t.\t-1\t-1", bedpe);
        uint64_t source = first.phrases[i].source;
        CU_ASSERT(source <= phrase.source &&
                  spelled_equal(text, source, phrase.position, phrase.length));
        if (phrase.length > 0)
            print_interval(bedpe, text, source, phrase.length);
        fputc('\n', bedpe);
    }
    fclose(tsv);
    fclose(bedpe);
    suite_write("true.u64", records, 16 * parse.count);
    free(records);
    free(first.phrases);
    const char *parts[] = {"first", "second"};
    for (uint32_t i = 0; i < 2; i++)
        write_part(index, parse, i + 1, parts[i]);
    ASSERT_OK(r2z_merge(NULL, parts, 2, NULL, "merged.tsv", true, NULL, NULL, &error));
    ASSERT_OK(r2z_convert_file(index, &(r2z_convert_options){.force = true}, "bedpe", "bedpe", NULL,
                               NULL, &error));
    ASSERT_OK(r2z_convert_file(index, &(r2z_convert_options){.force = true}, "u64", "u64", NULL,
                               NULL, &error));
    CU_ASSERT(harness_same_files("u64", "true.u64"));
    CU_ASSERT(harness_same_files("merged.tsv", "true.tsv"));
    CU_ASSERT(harness_same_files("bedpe", "true.bedpe"));
}

// So far into the text, the next few symbols have occurred before, and often 2^32 or more before.
static void check_matcher(struct engine *engine, const struct spelled *text, uint64_t length)
{
    engine->calls->begin(engine, 0);
    for (uint64_t i = 0; i < length; i++) {
        CU_ASSERT_FATAL(engine->calls->extend(engine, 0));
        CU_ASSERT_FATAL(engine->calls->advance(engine, 0, 0));
    }
    uint64_t position = engine->time - length,
             source = position - engine->calls->distance(engine, 0);
    CU_ASSERT_FATAL(source < position);
    CU_ASSERT(spelled_equal(text, source, position, length));
}

// A little of the walk from the last split, and from the last checkpoint.
static void check_walks(const r2z_index *index, const struct spelled *text)
{
    enum { STEPS = 50 };
    for (int paper = 0; paper <= !text->forward; paper++) {
        struct error error = {0};
        struct engine *engine = (paper ? paper_open : move_open)(index, 1, &error);
        for (int i = 0; i < STEPS; i++) {
            CU_ASSERT(index_value(index, engine->calls->symbol(engine)) ==
                      spelled_symbol(text, engine->time));
            CU_ASSERT_FATAL(engine->calls->advance(engine, 0, 0));
        }
        // Under FL a matcher must first wait for the walk to widen a row.
        for (uint64_t length = 1; !text->forward && length <= STEPS; length++)
            check_matcher(engine, text, length);
        engine->calls->close(engine);
    }
    uint64_t from = (text->length - STEPS) / index->params.interval * index->params.interval;
    uint64_t symbols[STEPS];
    for (uint64_t i = 0; i < STEPS; i++)
        symbols[text->forward ? i : STEPS - 1 - i] = spelled_symbol(text, from + i);
    check_region(index, 0, text->forward ? from : text->length - from - STEPS, symbols, STEPS);
}

// The runs that are left of those given, in which neighbours may have the same symbol.
struct given {
    const r2z_run *next, *end;
};

static bool check_run(void *context, const r2z_ranked_run *run)
{
    struct given *given = context;
    uint64_t length = 0;
    for (; given->next < given->end && given->next->symbol == run->symbol; given->next++)
        length += given->next->length;
    return length == run->length;
}

static void check_runs_come_back(const r2z_run *runs, r2z_build_options options)
{
    ASSERT_OK(r2z_build_runs(runs, SPELLED_RUNS, "index", &options, NULL, NULL, &error));
    r2z_index *index = harness_open("index");
    struct given given = {runs, runs + SPELLED_RUNS};
    ASSERT_OK(r2z_runs(index, check_run, &given, NULL, &error));
    CU_ASSERT(given.next == given.end);
    r2z_close(index);
}

static void check_runs(const r2z_run *runs, const struct spelled *text)
{
    r2z_build_options options = {.forward = text->forward, .force = true};
    ASSERT_OK(r2z_build_runs(runs, SPELLED_RUNS, "index", &options, NULL, NULL, &error));
    r2z_index *index = harness_open("index");
    ASSERT_OK(r2z_verify(index, true, NULL, &error));
    for (int triples = 0; triples < 2; triples++) {
        struct parse parse = harness_convert(index, (r2z_convert_options){.triples = triples});
        check_parse(text, parse, triples);
        if (!triples)
            check_files(index, text, parse);
        free(parse.phrases);
    }
    check_walks(index, text);
    r2z_close(index);
    check_runs_come_back(runs, options);
    options.sections = R2Z_SECTIONS_LINKS;
    check_runs_come_back(runs, options);
}

// Their rows take 16 bytes, and most matches and offsets pass 2^32.
static void a_dozen_huge_runs(void)
{
    uint64_t seed = 1;
    for (int found = 0; found < 10 / SUITE_THINNING;) {
        r2z_run runs[SPELLED_RUNS];
        for (size_t i = 0; i < SPELLED_RUNS; i++)
            runs[i] =
                (r2z_run){1 + suite_random(&seed, 3), 1 + suite_random(&seed, UINT64_C(1) << 43)};
        runs[1 + suite_random(&seed, SPELLED_RUNS - 1)] = (r2z_run){0, 1};
        struct spelled text;
        enum spelling spelling = spelled_open(&text, runs);
        if (spelling == SPELLED) {
            check_runs(runs, &text);
            text.forward = true;
            check_runs(runs, &text);
            found++;
        } else if (spelling == NO_BWT) {
            CU_ASSERT(r2z_build_runs(runs, SPELLED_RUNS, "index",
                                     &(r2z_build_options){.force = true}, NULL, NULL,
                                     NULL) == R2Z_DATA);
        }
        free(text.nodes);
    }
}

CU_TestInfo suite_tests[] = {TEST(repeated_strings), TEST(a_dozen_huge_runs), CU_TEST_INFO_NULL};
