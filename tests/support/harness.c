// Builds, converts and compares.
#include "tests/support/harness.h"

#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "build/build.h"
#include "call.h"
#include "convert/part.h"

void harness_assert_ok(r2z_status status, const r2z_error *error, const char *file, unsigned line)
{
    // What follows a failed call would only crash.
    if (status != R2Z_OK)
        errx(1, "%s:%u: %s", file, line, error->message);
    CU_ASSERT_STRING_EQUAL(error->message, "");
}

struct text harness_text(const char *letters, bool collection)
{
    struct text text = {suite_allocate(strlen(letters), sizeof(uint64_t)), strlen(letters),
                        collection};
    for (size_t i = 0; i < text.size; i++)
        text.symbols[i] = collection && letters[i] == '#' ? 0 : (uint8_t)letters[i];
    return text;
}

struct text harness_random_text(uint64_t *seed, size_t size, uint64_t sigma, size_t strings)
{
    struct text text = {suite_allocate(size + 1, sizeof(uint64_t)), size, strings > 0};
    uint64_t copy_length = 2 + suite_random(seed, 2 + size / 4);
    uint64_t novelty = 2 + suite_random(seed, 12);
    for (size_t i = 0, source = 0, left = 0; i < size; i++) {
        if (left == 0 && i > 0 && suite_random(seed, novelty) == 0) {
            source = (size_t)suite_random(seed, i);
            left = (size_t)suite_random(seed, copy_length);
        }
        text.symbols[i] = left > 0 ? text.symbols[source++] : 1 + suite_random(seed, sigma);
        left -= left > 0;
    }
    for (size_t i = 0; i < strings; i++)
        text.symbols[i == 0 ? size - 1 : suite_random(seed, size)] = 0;
    return text;
}

// Frees the runs.
static r2z_status try_build(struct runs *runs, struct recipe recipe, const char *path,
                            r2z_error *result)
{
    r2z_build_options options = {.splits = recipe.splits,
                                 .threads = recipe.threads,
                                 .sections = recipe.sections,
                                 .forward = recipe.forward};
    struct error error = {.subject = "the runs"};
    struct sink sink;
    if (sink_open(&sink, path, true, NULL, &error))
        build_index(runs, &options, recipe.overrides, &sink, recipe.monitor, NULL);
    sink_close(&sink);
    runs_free(runs);
    return call_end(&error, result);
}

r2z_status harness_try_runs(const r2z_run *given, size_t count, bool collection,
                            struct recipe recipe, const char *path, r2z_error *result)
{
    struct error error = {.subject = "the runs"};
    struct runs runs = {.collection = collection};
    for (size_t i = 0; i < count; i++)
        CU_ASSERT(runs_add(&runs, given[i].symbol, given[i].length, &error));
    return try_build(&runs, recipe, path, result);
}

r2z_status harness_try_bwt(struct text bwt, struct recipe recipe, const char *path,
                           r2z_error *result)
{
    struct error error = {.subject = "the runs"};
    struct runs runs = {.collection = bwt.collection};
    for (size_t i = 0; i < bwt.size; i++) {
        if (!runs_add(&runs, bwt.symbols[i], 1, &error)) {
            runs_free(&runs);
            return call_end(&error, result);
        }
    }
    return try_build(&runs, recipe, path, result);
}

struct text harness_bwt(struct text text)
{
    struct text bwt = {.collection = text.collection};
    bwt.symbols = reference_bwt(text, &bwt.size);
    return bwt;
}

void harness_build(struct text text, struct recipe recipe, const char *path)
{
    struct text bwt = harness_bwt(text);
    ASSERT_OK(harness_try_bwt(bwt, recipe, path, &error));
    free(bwt.symbols);
}

void harness_build_file(const char *text, struct recipe recipe, const char *path)
{
    struct error failure = {0};
    struct runs runs = {0};
    r2z_build_options options = {.format = "text", .forward = recipe.forward};
    struct paths paths = {&(struct path){.name = (char *)text}, 1, 1};
    if (!combine_inputs(&paths, path, &options, NULL, &runs, &failure))
        errx(1, "%s", failure.told.message);
    ASSERT_OK(try_build(&runs, recipe, path, &error));
}

r2z_status harness_try_file(const char *input, const char *output, r2z_build_options options,
                            r2z_error *error)
{
    options.force = true;
    return r2z_build(&(r2z_input){.path = input}, 1, output, &options, NULL, NULL, NULL, error);
}

r2z_index *harness_open(const char *path)
{
    r2z_index *index;
    ASSERT_OK(r2z_open(path, &index, &error));
    return index;
}

static bool collect(void *context, const r2z_phrase *phrase)
{
    struct parse *parse = context;
    if (parse->count == parse->capacity)
        return false;
    parse->phrases[parse->count++] = *phrase;
    return true;
}

static struct parse new_parse(const r2z_index *index)
{
    // No parse here has more phrases than this.
    uint64_t n = r2z_index_info(index)->n;
    struct parse parse = {.capacity = n < (1U << 20) ? (size_t)n : 1U << 20};
    parse.phrases = suite_allocate(parse.capacity, sizeof *parse.phrases);
    return parse;
}

struct parse harness_convert(const r2z_index *index, r2z_convert_options options)
{
    struct parse parse = new_parse(index);
    ASSERT_OK(r2z_convert(index, &options, collect, &parse, NULL, &error));
    return parse;
}

static bool is_true_phrase(struct text text, size_t position, r2z_phrase phrase, bool triples)
{
    if (position >= text.size || phrase.position != position ||
        phrase.length != reference_copy_length(text, position, triples))
        return false;
    size_t length = (size_t)phrase.length;
    bool has_symbol = triples || length == 0;
    if (phrase.symbol != (has_symbol ? text.symbols[position + length] : 0))
        return false;
    if (length == 0)
        return phrase.source == 0;
    return phrase.source < position && memcmp(text.symbols + phrase.source, text.symbols + position,
                                              length * sizeof *text.symbols) == 0;
}

void harness_check_parse(struct text expected, struct parse parse, bool triples)
{
    size_t position = 0;
    size_t good = 0;
    for (; good < parse.count && is_true_phrase(expected, position, parse.phrases[good], triples);
         good++)
        position +=
            (size_t)parse.phrases[good].length + (triples || parse.phrases[good].length == 0);
    if (good < parse.count || position != expected.size)
        warnx("phrase %zu, at %zu of %zu symbols, is wrong", good, position, expected.size);
    CU_ASSERT_FATAL(good == parse.count && position == expected.size);
}

bool harness_same_phrases(struct parse a, struct parse b)
{
    bool same = a.count == b.count;
    for (size_t i = 0; same && i < a.count; i++)
        same = memcmp(&a.phrases[i], &b.phrases[i], offsetof(r2z_phrase, reverse)) == 0 &&
               a.phrases[i].reverse == b.phrases[i].reverse;
    return same;
}

static struct parse induce(const r2z_index *index, bool triples, bool leftmost,
                           struct induction_limits limits)
{
    struct parse parse = new_parse(index);
    struct part part = {.index = index,
                        .engine = ENGINE_INDUCTION,
                        .limits = limits,
                        .triples = triples,
                        .leftmost = leftmost,
                        .taker = {collect, &parse}};
    struct error error = {0};
    if (!schedule_whole(part, 1, NULL, &error))
        errx(1, "%s", error.told.message);
    return parse;
}

struct parse harness_induce(const r2z_index *index, bool triples, struct induction_limits limits)
{
    return induce(index, triples, false, limits);
}

void harness_check_leftmost(const r2z_index *index, struct text expected)
{
    bool triples = expected.size % 2;
    struct parse first =
        harness_convert(index, (r2z_convert_options){.triples = triples, .leftmost = true});
    harness_check_parse(expected, first, triples);
    size_t earlier = 0;
    for (const r2z_phrase *it = first.phrases; it < first.phrases + first.count; it++)
        for (size_t at = 0; at < it->source; at++)
            earlier += memcmp(expected.symbols + at, expected.symbols + it->position,
                              (size_t)it->length * sizeof *expected.symbols) == 0;
    CU_ASSERT_EQUAL(earlier, 0);
    struct induction_limits limits = {.items = expected.size % 3 > 0 ? 0 : 1 + expected.size / 8,
                                      .steps = 1 + expected.size % 5,
                                      .word_bytes = 4 + (unsigned)(expected.size % 5)};
    struct parse together = induce(index, triples, true, limits);
    CU_ASSERT(harness_same_phrases(first, together));
    free(first.phrases);
    free(together.phrases);
}

void harness_check_links(const r2z_index *index, struct text text, bool forward)
{
    size_t n;
    struct neighbour_above *expected = reference_neighbours(text, !forward, &n);
    size_t right = 0;
    for (unsigned list = 0; list < 2; list++) {
        struct link_reader reader = links_open_list(index_links(index), list);
        for (struct link link; reader.left > 0 && links_read(&reader, &link);) {
            uint64_t start = (list == 0 ? link.end : link.other) - link.width;
            uint64_t to = (list == 0 ? link.other : link.end) - link.width;
            for (uint64_t i = 0; i < link.width; i++) {
                struct neighbour_above *own = &expected[start + i];
                right += own->time == to + i &&
                         own->lcp == link.lcp + (forward ? link.width - 1 - i : i);
                own->time = SIZE_MAX;
            }
        }
    }
    CU_ASSERT_EQUAL(right, n);
    free(expected);
}

// Neither the threads, nor the size of a word, nor the memory may change a phrase.
static void check_engine(const r2z_index *index, struct text expected, r2z_engine engine)
{
    for (int triples = 0; triples < 2; triples++) {
        r2z_convert_options options = {.engine = engine, .threads = 1, .triples = triples};
        struct parse alone = harness_convert(index, options);
        harness_check_parse(expected, alone, triples);
        options.threads = R2Z_MAX_THREADS;
        struct parse other =
            engine == R2Z_ENGINE_INDUCTION
                ? harness_induce(
                      index, triples,
                      (struct induction_limits){.items = 1 + expected.size / 8, .word_bytes = 8})
                : harness_convert(index, options);
        CU_ASSERT(harness_same_phrases(alone, other));
        free(other.phrases);
        free(alone.phrases);
    }
}

void harness_check_text(struct text text, struct recipe recipe)
{
    static const unsigned word_bytes[] = {4, 5, 6, 8};
    struct text reversed = reference_reverse(text);
    for (int forward = 0; forward < 2; forward++) {
        recipe.forward = forward;
        recipe.overrides.tunnels = TUNNELS_NARROW;
        recipe.overrides.word_bytes = word_bytes[text.size % 4];
        recipe.overrides.sets_depth = true;
        recipe.overrides.depth = (unsigned)(text.size % 3);
        harness_build(text, recipe, "walked");
        recipe.overrides.tunnels = TUNNELS_WIDE;
        recipe.overrides.word_bytes = word_bytes[(text.size + 1) % 4];
        recipe.overrides.sets_depth = false;
        harness_build(text, recipe, "index");
        CU_ASSERT(harness_same_files("index", "walked"));
        r2z_index *index = harness_open("index");
        harness_check_links(index, text, forward);
        check_engine(index, forward ? text : reversed, R2Z_ENGINE_INDUCTION);
        harness_check_leftmost(index, forward ? text : reversed);
        check_engine(index, forward ? text : reversed, R2Z_ENGINE_MOVE_TABLE);
        if (!forward)
            check_engine(index, reversed, R2Z_ENGINE_PAPER);
        ASSERT_OK(r2z_verify(index, true, NULL, &error));
        r2z_close(index);
    }
    free(reversed.symbols);
}

void harness_check_against_move(const r2z_index *index)
{
    for (int triples = 0; triples < 2; triples++) {
        struct parse induced = harness_induce(index, triples, (struct induction_limits){0});
        struct parse walked = harness_convert(
            index, (r2z_convert_options){.engine = R2Z_ENGINE_MOVE_TABLE, .triples = triples});
        for (size_t i = 0; i < walked.count && i < induced.count; i++)
            walked.phrases[i].source = induced.phrases[i].source;
        CU_ASSERT(harness_same_phrases(induced, walked));
        free(induced.phrases);
        free(walked.phrases);
    }
}

bool harness_same_files(const char *a, const char *b)
{
    size_t sizes[2];
    uint8_t *left = suite_read(a, &sizes[0]);
    uint8_t *right = suite_read(b, &sizes[1]);
    bool same = sizes[0] == sizes[1] && memcmp(left, right, sizes[0]) == 0;
    free(left);
    free(right);
    return same;
}
