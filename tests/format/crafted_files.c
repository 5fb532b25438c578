// Files with valid checksums and false contents: nothing crashes or hangs, and verifying finds
// them.
#include <stdlib.h>
#include <string.h>

#include "tests/support/exercise.h"
#include "tests/support/harness.h"
#include "tests/support/repair.h"

static struct parse parse_of(const char *path)
{
    r2z_index *index = harness_open(path);
    struct parse parse =
        harness_convert(index, (r2z_convert_options){.engine = r2z_index_info(index)->rows > 0
                                                                   ? R2Z_ENGINE_MOVE_TABLE
                                                                   : R2Z_ENGINE_DEFAULT});
    r2z_close(index);
    return parse;
}

static uint64_t length_of(const char *path)
{
    r2z_index *index = harness_open(path);
    uint64_t length = r2z_index_info(index)->length;
    r2z_close(index);
    return length;
}

// Some changes leave a true index: of padding, of a symbol's value, of a flag. Its copies are then
// those of the original. Only the flag for a collection changes their number, by the last marker.
static void check_still_true(struct parse original, uint64_t original_length)
{
    struct parse parse = parse_of("crafted");
    CU_ASSERT_EQUAL(parse.count - length_of("crafted"), original.count - original_length);
    for (size_t i = 0; i < parse.count && i < original.count; i++)
        CU_ASSERT(parse.phrases[i].position == original.phrases[i].position &&
                  parse.phrases[i].source == original.phrases[i].source &&
                  parse.phrases[i].length == original.phrases[i].length);
    free(parse.phrases);
}

// `stride` is odd, so that every bit of a word is met.
static void craft_file(size_t stride)
{
    struct parse original = parse_of("index");
    size_t size;
    size_t refused = 0;
    uint8_t *bytes = suite_read("index", &size);
    uint8_t *copy = suite_allocate(size, 1);
    for (size_t bit = 0; bit < 8 * size; bit += stride) {
        memcpy(copy, bytes, size);
        copy[bit / 8] ^= (uint8_t)(1 << bit % 8);
        repair_index(copy, size);
        suite_write("crafted", copy, size);
        if (exercise_index("crafted") == R2Z_OK)
            check_still_true(original, length_of("index"));
        else
            refused++;
    }
    printf("%zu of %zu refused ", refused, (8 * size + stride - 1) / stride);
    free(copy);
    free(bytes);
    free(original.phrases);
}

static void craft_index(struct text text, struct recipe recipe, size_t stride)
{
    harness_build(text, recipe, "index");
    free(text.symbols);
    craft_file(stride * SUITE_THINNING);
}

static void named_strings(void)
{
    const char *fasta = ">0\nGATTA\n>\n>b c\nGATC\n";
    suite_write("a.fa", fasta, strlen(fasta));
    suite_write("b.fa", fasta, strlen(fasta));
    ASSERT_OK(r2z_build((r2z_input[]){{.path = "a.fa"}, {.path = "b.fa"}}, 2, "index",
                        &(r2z_build_options){.force = true}, NULL, NULL, NULL, &error));
    craft_file(7);
}

// A true index that has lost its section `strands` is true of one strand, and has other copies. So
// these are only exercised.
static void both_strands(void)
{
    const char *fasta = ">0\nGATTAC\n>\n>b#1#c\nGTAAR\n";
    suite_write("a.fa", fasta, strlen(fasta));
    for (int way = 0; way < 2; way++) {
        r2z_build_options options = {.both_strands = 1,
                                     .forward = way,
                                     .sections = way ? R2Z_SECTIONS_LINKS : R2Z_SECTIONS_ALL,
                                     .force = true};
        ASSERT_OK(harness_try_file("a.fa", "index", options, &error));
        size_t size, refused = 0;
        uint8_t *bytes = suite_read("index", &size), *copy = suite_allocate(size, 1);
        for (size_t bit = 0; bit < 8 * size; bit += (size_t)11 * SUITE_THINNING) {
            memcpy(copy, bytes, size);
            copy[bit / 8] ^= (uint8_t)(1 << bit % 8);
            repair_index(copy, size);
            suite_write("crafted", copy, size);
            refused += exercise_index("crafted") != R2Z_OK;
        }
        CU_ASSERT(refused > 0);
        free(copy);
        free(bytes);
    }
}

static void backward_indexes(void)
{
    uint64_t seed = 1;
    craft_index(harness_text("cbbbbbabaababa", false), (struct recipe){.splits = 2}, 5);
    craft_index(harness_random_text(&seed, 900, 3, 0), (struct recipe){.splits = 2}, 43);
    craft_index(harness_text("abab#ba#abb#", true),
                (struct recipe){.splits = 2, .overrides = LARGEST_FIELDS}, 11);
}

static void forward_indexes(void)
{
    uint64_t seed = 2;
    craft_index(harness_random_text(&seed, 40, 2, 3), (struct recipe){.forward = true, .splits = 3},
                5);
    craft_index(harness_random_text(&seed, 900, 3, 0),
                (struct recipe){.forward = true, .splits = 2}, 43);
}

// The last has laps and bundles.
static void links_indexes(void)
{
    uint64_t seed = 4;
    struct recipe recipe = {.sections = R2Z_SECTIONS_LINKS};
    craft_index(harness_text("abaababaabaab#aaaaaaaaaaab#", true), recipe, 1);
    recipe.forward = true;
    craft_index(harness_random_text(&seed, 300, 3, 0), recipe, 5);
    struct text text = harness_random_text(&seed, 1200, 4, 1);
    for (size_t i = 0; i < text.size; i++)
        text.symbols[i] = i % 100 == 99 ? 0 : i % 100 > 80 ? 1 : text.symbols[i % 100];
    craft_index(text, recipe, 7);
}

// Each copy is in another block of the sweep, so that narrow bands pass from one to the next.
static void links_between_far_copies(void)
{
    enum { PERIOD = 8300, COPY = 120 };
    uint64_t seed = 6;
    for (int forward = 0; forward < 2; forward++) {
        struct text text = {suite_allocate(2 * PERIOD + COPY, sizeof(uint64_t)), 0, false};
        for (; text.size < 2 * PERIOD + COPY; text.size++)
            text.symbols[text.size] = text.size % PERIOD >= COPY ? 5 + text.size / PERIOD
                                      : text.size < COPY         ? 1 + suite_random(&seed, 4)
                                                                 : text.symbols[text.size % PERIOD];
        craft_index(text, (struct recipe){.forward = forward, .sections = R2Z_SECTIONS_LINKS}, 29);
    }
}

static r2z_status convert_crafted(uint32_t threads, const char *output)
{
    r2z_index *index;
    r2z_status status = r2z_open("crafted", &index, NULL);
    if (status != R2Z_OK)
        return status;
    r2z_convert_options options = {.threads = threads, .force = true};
    status = r2z_convert_file(index, &options, "u64", output, NULL, NULL, NULL);
    r2z_close(index);
    return status;
}

// These links span several regions of the sweep, so that a second thread reads them.
static void links_that_a_second_thread_reads(void)
{
    uint64_t seed = 5;
    struct text text = harness_random_text(&seed, 150000, 4, 0);
    for (size_t i = 0; i < text.size; i += 20)
        text.symbols[i] = 1 + suite_random(&seed, 4);
    harness_build(text, (struct recipe){.sections = R2Z_SECTIONS_LINKS}, "index");
    free(text.symbols);
    r2z_index *index = harness_open("index");
    r2z_section links = {0};
    for (uint64_t i = 0; r2z_index_section(index, i, &links) && strcmp(links.name, "links") != 0;)
        i++;
    r2z_close(index);
    size_t refused = 0;
    for (int round = 0; round < 100 / SUITE_THINNING; round++) {
        size_t size;
        uint8_t *bytes = suite_read("index", &size);
        bytes[links.offset + suite_random(&seed, links.bytes)] ^= (uint8_t)(1 << round % 8);
        repair_index(bytes, size);
        suite_write("crafted", bytes, size);
        free(bytes);
        r2z_status status = convert_crafted(1, "one");
        CU_ASSERT_EQUAL(convert_crafted(2, "two"), status);
        CU_ASSERT(status == R2Z_DATA || (status == R2Z_OK && harness_same_files("one", "two")));
        refused += status == R2Z_DATA;
    }
    CU_ASSERT(refused > 0);
}

// One bit in each section, where the format gives it a meaning.
static void every_section_is_verified(void)
{
    uint64_t seed = 3;
    struct text text = harness_random_text(&seed, 3000, 4, 5);
    for (int way = 0; way < 4; way++) {
        harness_build(text,
                      (struct recipe){.forward = way % 2,
                                      .sections = way / 2 ? R2Z_SECTIONS_LINKS : R2Z_SECTIONS_ALL},
                      "index");
        r2z_index *index = harness_open("index");
        r2z_section section;
        for (uint64_t i = 0; r2z_index_section(index, i, &section); i++) {
            size_t size;
            uint8_t *bytes = suite_read("index", &size);
            bytes[section.offset + (section.bytes > 0 ? section.bytes - 1 : 0)] ^= 0x80;
            repair_index(bytes, size);
            suite_write("crafted", bytes, size);
            CU_ASSERT_EQUAL(exercise_index("crafted"), R2Z_DATA);
            free(bytes);
        }
        r2z_close(index);
    }
    free(text.symbols);
}

// Whatever a merge accepts must be a parse that decodes, but for what only the text can show.
static void craft_parses_and_parts(void)
{
    r2z_index *index = harness_open("index");
    ASSERT_OK(r2z_convert_file(index, &(r2z_convert_options){.force = true}, "lz77", "0", NULL,
                               NULL, &error));
    ASSERT_OK(r2z_convert_shard(index, &(r2z_convert_options){.force = true}, 1, 2, "1", NULL, NULL,
                                &error));
    ASSERT_OK(r2z_convert_shard(index, &(r2z_convert_options){.force = true}, 2, 2, "2", NULL, NULL,
                                &error));
    r2z_close(index);
    for (int file = 0; file < 3; file++) {
        size_t size;
        uint8_t *bytes = suite_read((char[]){(char)('0' + file), '\0'}, &size);
        for (size_t bit = 0; bit < 8 * size; bit++) {
            uint8_t *copy = memcpy(suite_allocate(size, 1), bytes, size);
            copy[bit / 8] ^= (uint8_t)(1 << bit % 8);
            repair_parse(copy, size);
            suite_write("crafted", copy, size);
            free(copy);
            const char *parts[] = {"crafted", file == 1 ? "2" : "1"};
            r2z_error cause;
            if (file > 0 &&
                r2z_merge(NULL, parts, 2, "lz77", "merged", true, NULL, NULL, NULL) == R2Z_OK)
                CU_ASSERT(r2z_decode("merged", "/dev/null", NULL, NULL, &cause) == R2Z_OK ||
                          strstr(cause.message, "has no complement") != NULL);
            r2z_status status = r2z_decode("crafted", "/dev/null", NULL, NULL, NULL);
            CU_ASSERT(status == R2Z_OK || (status >= R2Z_FOREIGN && status <= R2Z_NEWER));
        }
        free(bytes);
    }
}

static void parses_and_parts(void)
{
    struct text text = harness_text("abaababaabaab#abaab#bbbb#", true);
    harness_build(text, (struct recipe){.splits = 2}, "index");
    free(text.symbols);
    craft_parses_and_parts();
    const char *fasta = ">a\nGATTACAGG\n>b\nCTGTAATGATT\n";
    suite_write("a.fa", fasta, strlen(fasta));
    ASSERT_OK(harness_try_file("a.fa", "index", (r2z_build_options){.both_strands = 1}, &error));
    craft_parses_and_parts();
}

static bool refuse_long_text(void *context, const char *stage, uint64_t done, uint64_t total)
{
    (void)stage, (void)done;
    *(uint64_t *)context = total;
    return false;
}

// No machine has room for this text, so a refusal for that reason would mean that it came first.
static void a_caller_can_refuse_a_long_text_before_it_is_allocated(void)
{
    const char *tsv = "0\t97\t0\n1\t0\t140737488355327\n";
    uint64_t length = 0;
    suite_write("long.tsv", tsv, strlen(tsv));
    r2z_monitor monitor = {.progress = refuse_long_text, .context = &length};
    CU_ASSERT_EQUAL(r2z_decode("long.tsv", "/dev/null", NULL, &monitor, NULL), R2Z_STOPPED);
    CU_ASSERT_EQUAL(length, UINT64_C(1) << 47);
}

CU_TestInfo suite_tests[] = {TEST(backward_indexes),
                             TEST(forward_indexes),
                             TEST(links_indexes),
                             TEST(links_between_far_copies),
                             TEST(links_that_a_second_thread_reads),
                             TEST(named_strings),
                             TEST(both_strands),
                             TEST(every_section_is_verified),
                             TEST(parses_and_parts),
                             TEST(a_caller_can_refuse_a_long_text_before_it_is_allocated),
                             CU_TEST_INFO_NULL};
