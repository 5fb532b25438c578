// The calls on memory give what those on files give, for symbols of every width and at any address.
#include <stdlib.h>
#include <string.h>

#include "tests/support/faults.h"
#include "tests/support/harness.h"

enum { MOST_STRINGS = 6 };

static uint64_t symbol_at(const void *symbols, size_t at, size_t width)
{
    const uint8_t *bytes = (const uint8_t *)symbols + at * width;
    uint16_t two;
    uint32_t four;
    uint64_t eight;
    return width == 1   ? *bytes
           : width == 2 ? (memcpy(&two, bytes, 2), two)
           : width == 4 ? (memcpy(&four, bytes, 4), four)
                        : (memcpy(&eight, bytes, 8), eight);
}

static void put_symbol(uint8_t *bytes, size_t width, uint64_t symbol)
{
    memcpy(bytes,
           width == 1   ? (void *)&(uint8_t){(uint8_t)symbol}
           : width == 2 ? (void *)&(uint16_t){(uint16_t)symbol}
           : width == 4 ? (void *)&(uint32_t){(uint32_t)symbol}
                        : (void *)&symbol,
           width);
}

// The text's end markers are 0 and its other symbols positive. They are given at an odd address.
static r2z_index *build(struct text text, size_t width, r2z_build_options options)
{
    uint8_t *room = suite_allocate(text.size * width + 1, 1);
    r2z_text strings[MOST_STRINGS + 1] = {{room + 1, 0, NULL}};
    size_t count = 0;
    for (size_t i = 0; i < text.size; i++) {
        put_symbol(room + 1 + i * width, width, text.symbols[i]);
        if (text.collection && text.symbols[i] == 0)
            strings[++count] = (r2z_text){room + 1 + (i + 1) * width, 0, NULL};
        else
            strings[count].length++;
    }
    r2z_index *index;
    options.collection = text.collection;
    ASSERT_OK(r2z_build(
        &(r2z_input){.strings = strings, .count = text.collection ? count : 1, .width = width}, 1,
        NULL, &options, NULL, NULL, &index, &error));
    free(room);
    return index;
}

static bool same_bytes(const r2z_index *a, const r2z_index *b)
{
    size_t size = (size_t)r2z_index_info(a)->file_bytes;
    return size == r2z_index_info(b)->file_bytes &&
           memcmp(r2z_index_bytes(a), r2z_index_bytes(b), size) == 0;
}

static void check_buffer(r2z_buffer *buffer, struct text text, uint64_t marker)
{
    CU_ASSERT_EQUAL_FATAL(buffer->length, text.size);
    size_t same = 0;
    for (size_t i = 0; i < text.size; i++)
        same += symbol_at(buffer->symbols, i, buffer->width) ==
                (text.symbols[i] > 0 ? text.symbols[i] : marker);
    CU_ASSERT_EQUAL(same, text.size);
    r2z_buffer_free(buffer);
    CU_ASSERT_PTR_NULL(buffer->symbols);
}

static void check_parse_of(const r2z_index *index, struct text text)
{
    ASSERT_OK(r2z_verify(index, true, NULL, &error));
    uint64_t marker = r2z_index_info(index)->marker;
    r2z_buffer buffer;
    ASSERT_OK(r2z_extract_memory(index, NULL, 0, NULL, NULL, &buffer, NULL, &error));
    check_buffer(&buffer, text, marker);
    for (int triples = 0; triples < 2; triples++) {
        struct parse parse = harness_convert(index, (r2z_convert_options){.triples = triples});
        ASSERT_OK(r2z_decode_phrases(parse.phrases, parse.count,
                                     &(r2z_decode_options){.triples = triples}, NULL, &buffer,
                                     &error));
        check_buffer(&buffer, text, marker);
        for (size_t i = 0; i < parse.count; i++)
            parse.phrases[i].symbol *= parse.phrases[i].symbol != marker;
        harness_check_parse(text, parse, triples);
        free(parse.phrases);
    }
}

// The alphabets lie on both sides of what a byte can spell, in a collection and in a single text.
static void every_width_gives_one_index(void)
{
    static const uint64_t sigmas[] = {1, 4, 94, 95, 255, 256, 257, 600};
    uint64_t seed = 1;
    for (size_t round = 0; round < 64; round += SUITE_THINNING) {
        uint64_t sigma = sigmas[round % 8], largest = 0;
        struct text text =
            harness_random_text(&seed, round % 3 > 0 ? 700 + suite_random(&seed, 300) : 4200, sigma,
                                round / 8 % 2 ? 1 + round % MOST_STRINGS : 0);
        uint64_t scale = round / 16 % 2 ? UINT64_MAX / (sigma + 1) : 1;
        for (size_t i = 0, used = 0; i < text.size; i++) {
            if (text.symbols[i] > 0 && used < sigma)
                text.symbols[i] = ++used;
            text.symbols[i] *= scale;
            largest = text.symbols[i] > largest ? text.symbols[i] : largest;
        }
        r2z_build_options options = {.forward = round / 32};
        r2z_index *widest = build(text, 8, options);
        for (size_t width = 1; width < 8; width *= 2) {
            r2z_index *index = largest >> 8 * width == 0 ? build(text, width, options) : NULL;
            CU_ASSERT(index == NULL || same_bytes(index, widest));
            r2z_close(index);
        }
        uint64_t marker = r2z_index_info(widest)->marker;
        CU_ASSERT(!text.collection || marker == (scale == 1 && sigma >= 10 ? 0 : 10));
        check_parse_of(widest, text);
        r2z_close(widest);
        free(text.symbols);
    }
}

static void check_against_a_file(const uint8_t *bytes, size_t size)
{
    const char *path = "text";
    suite_write(path, bytes, size);
    r2z_build_options options = {.format = "text"};
    ASSERT_OK(harness_try_file(path, "from-file", options, &error));
    r2z_index *of_file, *of_text, *of_buffer;
    ASSERT_OK(
        r2z_build(&(r2z_input){.path = path}, 1, NULL, &options, NULL, NULL, &of_file, &error));
    ASSERT_OK(
        r2z_build(&(r2z_input){.strings = &(r2z_text){bytes, size, NULL}, .count = 1, .width = 1},
                  1, NULL, NULL, NULL, NULL, &of_text, &error));
    CU_ASSERT(same_bytes(of_file, of_text));
    ASSERT_OK(r2z_save(of_text, "saved", true, NULL, &error));
    CU_ASSERT(harness_same_files("saved", "from-file"));

    size_t file_bytes = (size_t)r2z_index_info(of_text)->file_bytes, parse_bytes;
    uint8_t *odd = suite_allocate(file_bytes + 3, 1);
    memcpy(odd + 3, r2z_index_bytes(of_text), file_bytes);
    ASSERT_OK(r2z_open_memory(odd + 3, file_bytes, &of_buffer, &error));
    for (r2z_engine engine = R2Z_ENGINE_PAPER; engine <= R2Z_ENGINE_MOVE_TABLE; engine++) {
        ASSERT_OK(r2z_convert_file(of_buffer,
                                   &(r2z_convert_options){.engine = engine, .force = true}, "lz77",
                                   "parse", NULL, NULL, &error));
        uint8_t *parse = suite_read("parse", &parse_bytes);
        r2z_buffer text;
        ASSERT_OK(r2z_decode_memory(parse, parse_bytes, NULL, NULL, &text, &error));
        CU_ASSERT(text.width == 1 && text.length == size && memcmp(text.symbols, bytes, size) == 0);
        r2z_buffer_free(&text);
        CU_ASSERT_EQUAL(r2z_decode_memory(parse, parse_bytes - 1, NULL, NULL, &text, NULL),
                        R2Z_DATA);
        CU_ASSERT_PTR_NULL(text.symbols);
        free(parse);
    }
    // The caller's bytes are never given back to the system, as a mapped file's passed pages are.
    CU_ASSERT_EQUAL(memcmp(odd + 3, r2z_index_bytes(of_text), file_bytes), 0);
    r2z_close(of_buffer);

    r2z_section moves;
    CU_ASSERT(r2z_index_section(of_text, 2, &moves) && strcmp(moves.name, "moves") == 0);
    odd[3 + moves.offset] ^= 1;
    ASSERT_OK(r2z_open_memory(odd + 3, file_bytes, &of_buffer, &error));
    CU_ASSERT_EQUAL(r2z_save(of_buffer, "saved", true, NULL, NULL), R2Z_DATA);
    CU_ASSERT(harness_same_files("saved", "from-file"));
    r2z_close(of_buffer);
    CU_ASSERT_EQUAL(r2z_open_memory(odd + 3, file_bytes - 1, &of_buffer, NULL), R2Z_DATA);
    CU_ASSERT_EQUAL(r2z_open_memory(NULL, 0, &of_buffer, NULL), R2Z_FOREIGN);
    CU_ASSERT_PTR_NULL(of_buffer);
    r2z_close(of_text);
    r2z_close(of_file);
    free(odd);
}

static void memory_and_files_give_the_same_bytes(void)
{
    size_t size;
    uint8_t *bytes = suite_read(suite_path("samples/inputs/text.txt"), &size);
    for (; size > 0; size /= 3)
        check_against_a_file(bytes, size);
    free(bytes);
}

static void named_strings_and_their_regions(void)
{
    r2z_text strings[] = {{"GATTACAGG", 9, "a"}, {NULL, 0, "empty"}, {"CTGTAAT", 7, "b"}};
    r2z_index *index;
    ASSERT_OK(r2z_build(&(r2z_input){.strings = strings, .count = 3, .width = 1}, 1, NULL,
                        &(r2z_build_options){.both_strands = 1}, NULL, NULL, &index, &error));
    r2z_buffer text;
    size_t ends[3];
    ASSERT_OK(r2z_extract_memory(index, (const char *[]){"b", "empty", "a:2-4"}, 3,
                                 &(r2z_extract_options){.reverse_complement = 1}, NULL, &text, ends,
                                 &error));
    CU_ASSERT(text.length == 10 && memcmp(text.symbols, "ATTACAGAAT", 10) == 0);
    CU_ASSERT(ends[0] == 7 && ends[1] == 7 && ends[2] == 10);
    r2z_buffer_free(&text);
    r2z_close(index);
}

static void wrong_arguments_are_refused(void)
{
    r2z_text two[] = {{"AU", 2, NULL}, {"a", 1, "a\tb"}};
    r2z_index *index;
    r2z_buffer text;
    r2z_build_options many = {.collection = true}, both = {.both_strands = 1};
    CU_ASSERT_EQUAL(r2z_build(&(r2z_input){.strings = two, .count = 1, .width = 3}, 1, NULL, NULL,
                              NULL, NULL, &index, NULL),
                    R2Z_USAGE);
    CU_ASSERT_EQUAL(r2z_build(&(r2z_input){.strings = two, .count = 0, .width = 1}, 1, NULL, &many,
                              NULL, NULL, &index, NULL),
                    R2Z_USAGE);
    CU_ASSERT_EQUAL(r2z_build(&(r2z_input){.strings = two, .count = 2, .width = 1}, 1, NULL, NULL,
                              NULL, NULL, &index, NULL),
                    R2Z_USAGE);
    CU_ASSERT_EQUAL(r2z_build(&(r2z_input){.strings = two, .count = 2, .width = 1}, 1, NULL, &many,
                              NULL, NULL, &index, NULL),
                    R2Z_USAGE);
    CU_ASSERT_EQUAL(r2z_build(&(r2z_input){.strings = two, .count = 1, .width = 1}, 1, NULL, &both,
                              NULL, NULL, &index, NULL),
                    R2Z_DATA);
    CU_ASSERT_PTR_NULL(index);
    r2z_phrase phrases[] = {{0, 0, 0, 'A', false}, {1, 1, 2, 0, false}};
    CU_ASSERT_EQUAL(r2z_decode_phrases(phrases, 2, NULL, NULL, &text, NULL), R2Z_DATA);
    phrases[1].source = 0;
    phrases[1].reverse = true;
    CU_ASSERT_EQUAL(r2z_decode_phrases(phrases, 2, NULL, NULL, &text, NULL), R2Z_DATA);
    CU_ASSERT_PTR_NULL(text.symbols);
}

static void a_small_input_starts_no_thread_and_writes_no_file(void)
{
    uint64_t seed = 2;
    struct text text = harness_random_text(&seed, 65000, 4, 0);
    for (size_t i = 0; i < text.size; i += 3)
        text.symbols[i] = 1 + suite_random(&seed, 4);
    static const enum fault kinds[] = {FAULT_THREAD, FAULT_WRITE};
    for (size_t i = 0; i < 2; i++) {
        faults_arm(kinds[i], 0);
        for (r2z_sections sections = 0; sections <= R2Z_SECTIONS_LINKS; sections++) {
            r2z_index *index = build(text, 2, (r2z_build_options){.sections = sections});
            free(harness_convert(index, (r2z_convert_options){.triples = true}).phrases);
            r2z_buffer buffer;
            if (r2z_extract_memory(index, NULL, 0, NULL, NULL, &buffer, NULL, NULL) == R2Z_OK)
                check_buffer(&buffer, text, 0);
            r2z_close(index);
        }
        CU_ASSERT_FALSE(faults_disarm());
    }
    free(text.symbols);
}

static void the_marker_is_the_least_number_that_is_no_symbol(void)
{
    r2z_index *index;
    ASSERT_OK(
        r2z_build(&(r2z_input){.strings = &(r2z_text){"\n\0\1\3", 4, NULL}, .count = 1, .width = 1},
                  1, NULL, &(r2z_build_options){.collection = true}, NULL, NULL, &index, &error));
    CU_ASSERT_EQUAL(r2z_index_info(index)->marker, 2);
    r2z_close(index);
}

CU_TestInfo suite_tests[] = {TEST(the_marker_is_the_least_number_that_is_no_symbol),
                             TEST(every_width_gives_one_index),
                             TEST(memory_and_files_give_the_same_bytes),
                             TEST(named_strings_and_their_regions),
                             TEST(wrong_arguments_are_refused),
                             TEST(a_small_input_starts_no_thread_and_writes_no_file),
                             CU_TEST_INFO_NULL};
