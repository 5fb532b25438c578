// The runs of a text against a plain suffix array, or for a long one against the in-memory sort.
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/faults.h"
#include "tests/support/reference.h"
#include "tests/support/suite.h"
#include "text/sort/prefix_free.h"
#include "text/sort/suffix_sort.h"
#include "text/text_to_runs.h"

enum { LONGEST_FOR_REFERENCE = 4000 };

// In a collection, END_MARKER ends each string.
struct job {
    const uint8_t *bytes;
    size_t size;
    size_t portion; // the most bytes in one call
    bool collection;
    r2z_build_options options;
    struct tuning tuning;
    const r2z_monitor *monitor;
};

static bool run(const struct job *job, struct runs *runs, struct error *error)
{
    struct text_to_runs *text =
        text_to_runs_open(job->collection, &job->options, job->tuning, job->monitor, error);
    bool ok = text != NULL;
    for (size_t at = 0; ok && at < job->size;) {
        size_t size = (size_t)min_u64(job->portion, job->size - at);
        const uint8_t *end = job->collection ? memchr(job->bytes + at, END_MARKER, size) : NULL;
        size = end == NULL ? size : (size_t)(end - job->bytes) - at;
        ok = text_add(text_to_runs_sink(text), job->bytes + at, size) &&
             (end == NULL || text_end_string(text_to_runs_sink(text)));
        at += size + (end != NULL);
    }
    ok = ok && text_to_runs_finish(text, runs);
    text_to_runs_close(text);
    return ok;
}

static bool same_runs(const struct runs *a, const struct runs *b)
{
    bool same = runs_count(a) == runs_count(b);
    for (uint64_t i = 0; same && i < runs_count(a); i++)
        same = runs_get(a, i).symbol == runs_get(b, i).symbol &&
               runs_get(a, i).length == runs_get(b, i).length;
    return same && a->n == b->n && a->marker == b->marker && a->collection == b->collection &&
           a->as_given == b->as_given &&
           (a->values == NULL || b->values == NULL
                ? a->values == b->values
                : memcmp(a->values, b->values, 257 * sizeof *a->values) == 0);
}

static const char bases[] = "ATCGNRY", complements[] = "TAGCNYR";

// As the runs have them, but with 0 for a collection's marker too.
static struct text keys_of(const struct job *job)
{
    struct text text = {suite_allocate(2 * job->size, sizeof(uint64_t)), 0, job->collection};
    for (size_t i = 0, start = 0; i < job->size; i++) {
        bool ends = job->collection && job->bytes[i] == END_MARKER;
        text.symbols[text.size++] = ends ? 0 : job->bytes[i] + (uint64_t)!job->collection;
        if (!ends || !job->options.both_strands)
            continue;
        for (size_t at = i; at-- > start;)
            text.symbols[text.size++] = (uint8_t)complements[strchr(bases, job->bytes[at]) - bases];
        text.symbols[text.size++] = 0;
        start = i + 1;
    }
    if (job->options.forward)
        return text;
    struct text reversed = reference_reverse(text);
    free(text.symbols);
    return reversed;
}

static bool is_bwt_of(const struct runs *runs, struct text text)
{
    size_t n, at = 0;
    uint64_t *bwt = reference_bwt(text, &n);
    bool same = runs->n == n;
    for (uint64_t i = 0; same && i < runs_count(runs); i++) {
        r2z_run run = runs_get(runs, i);
        for (; same && run.length > 0; run.length--)
            same = bwt[at++] == (run.symbol == runs->marker ? 0 : run.symbol);
    }
    free(bwt);
    return same;
}

static bool agrees(struct job job)
{
    struct error error = {0};
    struct runs actual = {0};
    struct runs expected = {0};
    bool ok = run(&job, &actual, &error);
    job.tuning.method = METHOD_IN_MEMORY;
    struct text text = keys_of(&job);
    ok = ok && run(&job, &expected, &error) && same_runs(&actual, &expected) &&
         (job.size > LONGEST_FOR_REFERENCE || is_bwt_of(&actual, text));
    free(text.symbols);
    runs_free(&actual);
    runs_free(&expected);
    return ok;
}

// Random bytes, copies of earlier ones, and stretches of one period.
static void make_text(uint64_t *seed, uint8_t *bytes, size_t size, bool collection, size_t longest)
{
    static const uint8_t plain[] = {END_MARKER, 0, 255, 1};
    static const uint8_t printable[] = {' ', '~', 'A', 'C'};
    uint64_t sigma = 1 + suite_random(seed, 5);
    for (size_t at = 0; at < size;) {
        uint64_t kind = suite_random(seed, 4);
        size_t length = 1 + (size_t)suite_random(seed, kind == 0 ? 6 : longest);
        size_t distance = 1 + (size_t)suite_random(seed, kind == 1 ? 1 + longest / 16 : at + 1);
        for (; length > 0 && at < size; length--, at++) {
            uint64_t letter = suite_random(seed, sigma);
            if (kind > 0 && distance <= at)
                bytes[at] = bytes[at - distance];
            else if (collection && suite_random(seed, 16) == 0)
                bytes[at] = END_MARKER;
            else if (sigma == 5)
                bytes[at] =
                    (uint8_t)(collection ? ' ' + suite_random(seed, 95) : suite_random(seed, 256));
            else
                bytes[at] = (collection ? printable : plain)[letter];
        }
    }
    if (collection && size > 0)
        bytes[size - 1] = END_MARKER;
}

// Makes a collection's bytes bases, and some stretches the reverse complements of earlier ones.
static void take_both_strands(uint64_t *seed, struct job *job, uint8_t *bytes)
{
    size_t sigma = 2 + (size_t)suite_random(seed, 6),
           turn = (size_t)suite_random(seed, job->size + 1);
    for (size_t i = 0; i < job->size; i++) {
        if (bytes[i] == END_MARKER)
            continue;
        const char *mirrored =
            i >= turn && i < 2 * turn ? strchr(bases, bytes[2 * turn - 1 - i]) : NULL;
        bytes[i] = (uint8_t)(mirrored != NULL ? complements[mirrored - bases]
                                              : bases[bytes[i] % 11 % sigma]);
    }
    job->options.both_strands = true;
}

static struct tuning small_tuning(uint64_t *seed)
{
    uint16_t window = (uint16_t)(1 + suite_random(seed, 8));
    return (struct tuning){.method = METHOD_PREFIX_FREE,
                           .triggers = {.window = window,
                                        (uint16_t)(1U << suite_random(seed, 6)),
                                        (uint16_t)(4 * (window / 4U + 1 + suite_random(seed, 5)))},
                           .block = 1 + (uint32_t)suite_random(seed, 100),
                           .share = 100 + (uint32_t)suite_random(seed, 400),
                           .first_trial = 1 + (uint32_t)suite_random(seed, 2000),
                           .tie_work = (uint32_t)suite_random(seed, 1U << suite_random(seed, 12)),
                           .narrow_bound = suite_random(seed, 2) ? suite_random(seed, 50) : 9999};
}

static struct job random_job(uint64_t *seed, uint8_t *bytes, size_t size)
{
    struct job job = {.bytes = bytes, .size = size, .tuning = small_tuning(seed)};
    job.portion = 1 + (size_t)suite_random(seed, 200);
    job.collection = suite_random(seed, 2);
    job.options.forward = suite_random(seed, 2);
    job.options.threads = suite_random(seed, 3) == 0 ? 2 + (uint32_t)suite_random(seed, 3) : 1;
    if (job.options.threads == 1)
        job.tuning.share = 1 + (uint32_t)suite_random(seed, job.tuning.share);
    make_text(seed, bytes, size, job.collection, 60);
    if (job.collection && suite_random(seed, 2))
        take_both_strands(seed, &job, bytes);
    return job;
}

static void every_short_text(void)
{
    uint64_t seed = 1;
    uint8_t bytes[6];
    size_t wrong = 0;
    for (unsigned code = 1; code < 1U << sizeof bytes; code++) {
        size_t size = bits_for(code) - 1;
        for (size_t i = 0; i <= size; i++)
            bytes[i] = code >> i & 1 ? END_MARKER : 'a';
        for (unsigned kind = 0; kind < 4; kind++)
            wrong += !agrees((struct job){.bytes = bytes,
                                          .size = size + kind / 2,
                                          .portion = sizeof bytes,
                                          .collection = kind / 2,
                                          .options = {.forward = kind % 2, .threads = 1},
                                          .tuning = small_tuning(&seed)});
    }
    CU_ASSERT_EQUAL(wrong, 0);
}

static void seeded_texts(void)
{
    uint64_t seed = 2;
    uint8_t bytes[1500] = {0};
    size_t wrong = 0;
    for (int round = 0; round < 600; round++) {
        struct job job = random_job(&seed, bytes, (size_t)suite_random(&seed, sizeof bytes));
        // With no allowance the phrases are given up early, late or never.
        job.tuning.method = round % 4 == 0 ? METHOD_CHEAPER : METHOD_PREFIX_FREE;
        job.tuning.allowance = suite_random(&seed, 1000);
        wrong += !agrees(job);
    }
    CU_ASSERT_EQUAL(wrong, 0);
}

// Copies of a short string with a few changes, whose parse repeats enough to be nested.
static struct job nested_job(uint64_t *seed, uint8_t *bytes, size_t size)
{
    struct job job = random_job(seed, bytes, size);
    size_t unit = 3 + (size_t)suite_random(seed, 40);
    for (size_t i = unit; i + 1 < size; i++)
        bytes[i] = bytes[suite_random(seed, 200) > 0 ? i - unit : suite_random(seed, unit)];
    job.tuning.triggers.window = (uint16_t)(1 + suite_random(seed, 3));
    job.tuning.triggers.spacing = (uint16_t)(1 + suite_random(seed, 3));
    job.tuning.first_trial = UINT32_MAX;
    return job;
}

static void nested_parses(void)
{
    uint64_t seed = 9;
    uint8_t bytes[2500] = {0};
    size_t wrong = 0;
    for (int round = 0; round < 150; round++)
        wrong += !agrees(nested_job(&seed, bytes, 500 + (size_t)suite_random(&seed, 2000)));
    CU_ASSERT_EQUAL(wrong, 0);
}

// The two strands of a period may be one, and then may have no window that is its own mirror.
static void periods_on_both_strands(void)
{
    static const char *const units[] = {"N",    "A",    "AT",   "AC",     "CAG",
                                        "ACGT", "ANTN", "AATT", "GAATTC", "ANT"};
    uint64_t seed = 10;
    uint8_t bytes[600];
    for (size_t round = 0; round < 200; round++) {
        const char *unit = units[round % 10];
        for (size_t i = 0; i < sizeof bytes; i++)
            bytes[i] =
                (uint8_t)(suite_random(&seed, 100) > 0 ? unit[i % strlen(unit)] : "AC\n"[i % 3]);
        bytes[sizeof bytes - 1] = END_MARKER;
        struct job job = {bytes,
                          sizeof bytes,
                          99,
                          true,
                          {.forward = round % 3 == 0, .both_strands = true, .threads = 1},
                          small_tuning(&seed),
                          NULL};
        job.tuning.triggers.spacing = 100;
        job.tuning.triggers.long_window += 16;
        CU_ASSERT(agrees(job));
    }
}

static void default_constants(void)
{
    enum { SIZE = 200000 };
    uint64_t seed = 3;
    uint8_t *bytes = suite_allocate(SIZE, 1);
    for (unsigned round = 0; round < 8; round++) {
        struct job job = {.bytes = bytes,
                          .size = SIZE,
                          .portion = SIZE,
                          .collection = round % 2,
                          .options = {.forward = round / 2 % 2, .threads = 2},
                          .tuning = DEFAULT_TUNING};
        job.tuning.method = METHOD_PREFIX_FREE;
        job.tuning.share /= 16;
        make_text(&seed, bytes, SIZE, job.collection, round < 4 ? 4000 : 100);
        if (job.collection && round % 3 != 2)
            take_both_strands(&seed, &job, bytes);
        CU_ASSERT(agrees(job));
    }
    free(bytes);
}

// A text that is cut twice: a long stretch with no trigger, then copies of a few short phrases.
static struct job coarse_job(uint64_t *seed, uint8_t *bytes, size_t size)
{
    struct job job = random_job(seed, bytes, size);
    job.options.both_strands = false;
    job.tuning.triggers = (struct triggers){2, 16, 1024, false};
    for (size_t i = 0, copied = size - size / 4; i < size - 1; i++) {
        if (i < copied)
            bytes[i] = (uint8_t)('a' + suite_random(seed, 2));
        else
            bytes[i] = i < copied + 40 ? (uint8_t)(' ' + suite_random(seed, 95)) : bytes[i - 40];
    }
    return job;
}

static void coarse_phrases(void)
{
    uint64_t seed = 7;
    uint8_t bytes[1000] = {0};
    for (int round = 0; round < 60; round++) {
        struct job job = coarse_job(&seed, bytes, sizeof bytes);
        job.tuning.method = round % 2 ? METHOD_CHEAPER : METHOD_PREFIX_FREE;
        job.tuning.allowance = suite_random(&seed, 400);
        CU_ASSERT(agrees(job));
    }
}

// Cuts `size` bytes that repeat after `period`, and tells whether their phrases pay.
static bool cut_period(uint64_t *seed, size_t period, size_t size, uint64_t *memory)
{
    struct tuning tuning = DEFAULT_TUNING;
    uint8_t *bytes = suite_allocate(size, 1);
    for (size_t i = 0; i < size; i++)
        bytes[i] = i < period ? (uint8_t) "ACGT"[suite_random(seed, 4)] : bytes[i - period];
    struct pfp pfp;
    struct error error = {0};
    CU_ASSERT_FATAL(pfp_init(&pfp, false, 1, tuning, 2, &error));
    for (size_t at = 0; at < size; at += tuning.block)
        CU_ASSERT(pfp_add(&pfp, bytes + at, (size_t)min_u64(tuning.block, size - at)));
    CU_ASSERT(pfp_finish(&pfp));
    *memory = pfp_memory(&pfp);
    bool pays = prefix_free_cost(&pfp, size).time < size;
    pfp_free(&pfp);
    free(bytes);
    return pays;
}

static void repeats_take_little_memory(void)
{
    enum { SIZE = 1 << 20 };
    uint64_t seed = 4;
    uint64_t memory;
    for (size_t period = 1; period <= 4; period++)
        CU_ASSERT(cut_period(&seed, period, SIZE, &memory) && memory < 4096);
    for (size_t period = 5; period < SIZE / 8; period += period / 2)
        CU_ASSERT(cut_period(&seed, period, SIZE, &memory) && memory < SIZE / 2);
    CU_ASSERT(cut_period(&seed, SIZE, SIZE, &memory) && memory > SIZE);
}

// The fixed point of a morphism on two letters, from "a".
static void spell_word(uint8_t *bytes, size_t size, const char *const images[2], uint8_t first)
{
    bytes[0] = 0;
    for (size_t read = 0, at = 0; at < size; read++)
        for (const char *letter = images[bytes[read]]; *letter != '\0' && at < size; letter++)
            bytes[at++] = (uint8_t)(*letter - 'a');
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)(bytes[i] + first);
}

static const char *const morphisms[][2] = {{"ab", "a"}, {"ab", "ba"}, {"ab", "aa"}, {"aab", "a"}};

// Over some letters a word has no trigger, and over others far too many. Ordinary text may follow.
static void words_of_few_windows(void)
{
    enum { SIZE = 60000 };
    uint64_t seed = 8;
    uint8_t *bytes = suite_allocate(SIZE, 1);
    for (unsigned round = 0; round < 24; round++) {
        struct job job = {bytes,
                          SIZE,
                          999,
                          .collection = round % 2,
                          .options = {.forward = round % 3 == 0, .threads = 1 + round % 3},
                          .tuning = DEFAULT_TUNING};
        job.tuning.block = job.tuning.first_trial = 1 << 10;
        spell_word(bytes, SIZE, morphisms[round / 2 % 4], (uint8_t)('!' + suite_random(&seed, 90)));
        for (size_t i = SIZE / 4; round >= 16 && i < SIZE; i++)
            bytes[i] = (uint8_t) "ACGT"[suite_random(&seed, 4)];
        bytes[SIZE - 1] = END_MARKER;
        if (round % 4 == 1 || round % 16 == 7)
            take_both_strands(&seed, &job, bytes);
        CU_ASSERT(agrees(job));
    }
    free(bytes);
}

// The BWT of a^n b is b, the terminator, and a^n.
static void more_than_32_bits(void)
{
    enum { PORTION = 1 << 16 };
    uint8_t *bytes = suite_allocate(PORTION, 1);
    memset(bytes, 'a', PORTION);
    struct error error = {0};
    struct tuning tuning = DEFAULT_TUNING;
    struct pfp pfp;
    tuning.block = PORTION / 4;
    CU_ASSERT_FATAL(pfp_init(&pfp, false, 1, tuning, 2, &error));
    uint64_t skipped = UINT64_C(1) << 40;
    CU_ASSERT(pfp_add(&pfp, bytes, PORTION) && pfp_catch_up(&pfp) &&
              pfp_parse_repeat(&pfp.parse, skipped, &error) &&
              pfp_add(&pfp, (const uint8_t *)"b", 1) && pfp_finish(&pfp));
    struct runs runs = {0};
    CU_ASSERT(prefix_free_runs(&pfp, PORTION, true, NULL, &runs));
    r2z_run expected[] = {{'b' + 1, 1}, {0, 1}, {'a' + 1, skipped + PORTION}};
    CU_ASSERT_FATAL(runs_count(&runs) == 3);
    for (uint64_t i = 0; i < 3; i++)
        CU_ASSERT(runs_get(&runs, i).symbol == expected[i].symbol &&
                  runs_get(&runs, i).length == expected[i].length);
    runs_free(&runs);
    pfp_free(&pfp);
    free(bytes);
}

enum { UNIT = 171, GIVEN_UNITS = 400 };

// The runs of a tandem repeat and one more letter, with `skipped` more periods than are read.
static struct runs tandem_runs(const uint8_t *tandem, uint64_t skipped, uint32_t tie_work)
{
    struct error error = {0};
    struct tuning tuning = DEFAULT_TUNING;
    struct pfp pfp;
    struct runs runs = {0};
    tuning.block = 1 << 14;
    tuning.tie_work = tie_work;
    tuning.triggers.spacing = UNIT;
    CU_ASSERT_FATAL(pfp_init(&pfp, false, 1, tuning, 2, &error) &&
                    pfp_add(&pfp, tandem, (size_t)UNIT * GIVEN_UNITS) && pfp_catch_up(&pfp));
    if (pfp.parse.repeats.count > 1)
        CU_ASSERT(pfp_parse_repeat(&pfp.parse, skipped, &error) &&
                  pfp_add(&pfp, (const uint8_t *)"N", 1) && pfp_finish(&pfp) &&
                  prefix_free_runs(&pfp, (uint64_t)UNIT * GIVEN_UNITS, true, NULL, &runs));
    pfp_free(&pfp);
    return runs;
}

// Each run's length is linear in the periods, so two small texts give those of a huge one. Only a
// unit with one trigger becomes a repeated phrase.
static void a_phrase_with_more_than_32_bits_of_uses(void)
{
    const uint64_t skipped = UINT64_C(1) << 33;
    uint64_t seed = 1, tried = 0;
    uint8_t *tandem = suite_allocate((size_t)UNIT * GIVEN_UNITS, 1);
    for (uint32_t round = 0; round < 20; round++) {
        for (size_t i = 0; i < (size_t)UNIT * GIVEN_UNITS; i++)
            tandem[i] = i < UNIT ? (uint8_t) "ACGT"[suite_random(&seed, 4)] : tandem[i - UNIT];
        uint32_t tie_work = round % 2 ? 0 : 1 << 12;
        struct runs small = tandem_runs(tandem, 0, tie_work),
                    next = tandem_runs(tandem, 1, tie_work);
        struct runs huge = tandem_runs(tandem, skipped, tie_work);
        CU_ASSERT_FATAL(runs_count(&huge) == runs_count(&small) &&
                        runs_count(&next) == runs_count(&small));
        for (uint64_t i = 0; i < runs_count(&small); i++) {
            r2z_run run = runs_get(&small, i);
            run.length += skipped * (runs_get(&next, i).length - run.length);
            CU_ASSERT(runs_get(&huge, i).symbol == run.symbol &&
                      runs_get(&huge, i).length == run.length);
        }
        tried += huge.n > skipped * UNIT;
        runs_free(&small);
        runs_free(&next);
        runs_free(&huge);
    }
    CU_ASSERT(tried >= 4);
    free(tandem);
}

// Letters of any width, many of which differ in only one of their bytes.
static void seeded_letters(void)
{
    enum { SIZE = 400 };
    uint64_t seed = 11, keys[SIZE];
    for (unsigned round = 0; round < 60; round++) {
        unsigned width = 2 + round % 2;
        struct error error = {0};
        struct pfp pfp;
        struct runs runs = {0};
        bool ok = pfp_init(&pfp, true, width, small_tuning(&seed), 1 + round % 3, &error);
        for (size_t i = 0; ok && i < SIZE; i++) {
            keys[i] = i == SIZE - 1 ? 0 : suite_random(&seed, 3) << 8 | suite_random(&seed, 3);
            uint8_t bytes[8];
            store_le(bytes, 8, __builtin_bswap64(2 * keys[i] + (keys[i] % 4 == 0)));
            ok = pfp_add(&pfp, bytes + 8 - width, width);
        }
        CU_ASSERT_FATAL(ok && pfp_finish(&pfp) && prefix_free_runs(&pfp, SIZE, true, NULL, &runs));
        CU_ASSERT(is_bwt_of(&runs, (struct text){keys, SIZE, true}));
        runs_free(&runs);
        pfp_free(&pfp);
    }
}

// The letters (2 128 3)^k 1, of which 2 is a trigger, with `skipped` more periods than are given.
static struct runs nested_tandem(uint64_t skipped)
{
    enum { WIDTH = 2, GIVEN = 50 };
    static const uint8_t unit[] = {0, 5, 1, 0, 0, 6}, end[] = {0, 2, 0, 1};
    struct error error = {0};
    struct pfp pfp;
    struct runs runs = {0};
    bool ok = pfp_init(&pfp, true, WIDTH, DEFAULT_TUNING, 2, &error);
    for (int i = 0; ok && i < GIVEN; i++)
        ok = pfp_add(&pfp, unit, sizeof unit);
    CU_ASSERT(ok && pfp_catch_up(&pfp) && pfp_parse_repeat(&pfp.parse, skipped, &error) &&
              pfp_add(&pfp, end, sizeof end) && pfp_finish(&pfp) &&
              prefix_free_runs(&pfp, GIVEN, true, NULL, &runs));
    pfp_free(&pfp);
    return runs;
}

static void letters_with_more_than_32_bits_of_copies(void)
{
    const uint64_t k = (UINT64_C(1) << 33) + 50;
    const r2z_run expected[] = {{1, 1}, {3, k}, {0, 1}, {128, k}, {2, k}};
    struct runs runs = nested_tandem(k - 50);
    CU_ASSERT_FATAL(runs_count(&runs) == 5);
    for (uint64_t i = 0; i < 5; i++)
        CU_ASSERT(runs_get(&runs, i).symbol == expected[i].symbol &&
                  runs_get(&runs, i).length == expected[i].length);
    runs_free(&runs);
}

enum { FRAGILE_JOBS = 13 };

// Jobs with threads, repeats and both widths, then ones that fall back, are cut twice or are
// nested.
static struct job fragile_job(uint64_t *seed, uint8_t *bytes, size_t size, unsigned round)
{
    if (round >= 9)
        return nested_job(seed, bytes, size);
    if (round >= 6)
        return coarse_job(seed, bytes, size);
    struct job job = random_job(seed, bytes, size);
    job.options.threads = 2;
    job.tuning.method = round >= 4 ? METHOD_CHEAPER : METHOD_PREFIX_FREE;
    job.tuning.allowance = round % 2 ? 9999 : 500;
    job.tuning.triggers.spacing = 4;
    job.tuning.share = 100;
    return job;
}

static void strike_each(enum fault kind, r2z_status reported)
{
    uint64_t seed = 5;
    uint8_t bytes[600] = {0};
    long struck = 0;
    for (unsigned round = 0; round < FRAGILE_JOBS; round++) {
        struct job job = fragile_job(&seed, bytes, sizeof bytes, round);
        for (long passes = 0;; passes++, struck++) {
            struct error error = {0};
            struct runs runs = {0};
            long resources = faults_resources();
            faults_arm(kind, passes);
            bool ok = run(&job, &runs, &error);
            bool has_struck = faults_disarm();
            CU_ASSERT_EQUAL(ok, !has_struck || reported == R2Z_OK);
            runs_free(&runs);
            CU_ASSERT_EQUAL(faults_resources(), resources);
            CU_ASSERT_EQUAL(error.status, ok ? R2Z_OK : reported);
            if (!has_struck)
                break;
        }
    }
    CU_ASSERT(struck > 9);
}

static void failed_allocations(void)
{
    strike_each(FAULT_MEMORY, R2Z_MEMORY);
}

static void failed_threads(void)
{
    strike_each(FAULT_THREAD, R2Z_OK);
}

struct countdown {
    long passes;
    pthread_t caller;
};

static bool count_down(void *context, const char *stage, uint64_t done, uint64_t total)
{
    struct countdown *countdown = context;
    CU_ASSERT(pthread_equal(pthread_self(), countdown->caller));
    CU_ASSERT(strcmp(stage, "sorting") == 0 && done <= total);
    return countdown->passes-- != 0;
}

static void cancelling(void)
{
    uint64_t seed = 6;
    uint8_t bytes[600] = {0};
    for (unsigned round = 0; round < FRAGILE_JOBS; round++) {
        struct job job = fragile_job(&seed, bytes, sizeof bytes, round);
        bool ok = false;
        for (long passes = 0; !ok; passes++) {
            struct countdown countdown = {passes, pthread_self()};
            r2z_monitor monitor = {.progress = count_down, .context = &countdown};
            struct error error = {0};
            struct runs runs = {0};
            long resources = faults_resources();
            job.monitor = &monitor;
            ok = run(&job, &runs, &error);
            runs_free(&runs);
            CU_ASSERT_EQUAL(faults_resources(), resources);
            CU_ASSERT_EQUAL(ok, countdown.passes >= 0);
            CU_ASSERT_EQUAL(error.status, ok ? R2Z_OK : R2Z_STOPPED);
        }
    }
}

// libdivsufsort's short suffixes are signed.
static void texts_of_two_gibibytes_get_long_suffixes(void)
{
    uint64_t size = UINT64_C(1) << 31;
    CU_ASSERT(suffix_sort_memory(size - 2) == 5 * (size - 2) &&
              suffix_sort_memory(size) == 9 * size);
}

CU_TestInfo suite_tests[] = {TEST(texts_of_two_gibibytes_get_long_suffixes),
                             TEST(every_short_text),
                             TEST(seeded_texts),
                             TEST(nested_parses),
                             TEST(seeded_letters),
                             TEST(periods_on_both_strands),
                             TEST(default_constants),
                             TEST(coarse_phrases),
                             TEST(repeats_take_little_memory),
                             TEST(words_of_few_windows),
                             TEST(more_than_32_bits),
                             TEST(a_phrase_with_more_than_32_bits_of_uses),
                             TEST(letters_with_more_than_32_bits_of_copies),
                             TEST(failed_allocations),
                             TEST(failed_threads),
                             TEST(cancelling),
                             CU_TEST_INFO_NULL};
