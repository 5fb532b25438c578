// The libFuzzer targets. $R2Z_FUZZ chooses one: "index", "parse", "merge", "table", or the name of
// an input format.
#include <stdlib.h>
#include <string.h>

#include "base/io/table.h"
#include "build/build.h"
#include "build/input.h"
#include "combine/bwt_part.h"
#include "tests/support/exercise.h"
#include "tests/support/repair.h"

// Longer BWTs are read but not walked, which would only be slow.
enum { LONGEST_WALK = 1 << 15 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void save(const char *path, const uint8_t *bytes, size_t size,
                 void (*repair)(uint8_t *, size_t))
{
    uint8_t *copy = malloc(size + 1);
    FILE *file = fopen(path, "wb");
    if (copy == NULL || file == NULL)
        abort();
    memcpy(copy, bytes, size);
    if (repair != NULL)
        repair(copy, size);
    if (fwrite(copy, 1, size, file) != size || fclose(file) != 0)
        abort();
    free(copy);
}

// The verifier makes its own choices, and must come to the same bytes.
static struct overrides overrides_for(uint8_t choice, uint64_t n)
{
    return (struct overrides){.offset_bits = choice & 0x40 ? 48 : 0,
                              .tunnels = n % 3 > 0 ? TUNNELS_WIDE : TUNNELS_CHEAPER,
                              .sets_depth = n % 2,
                              .depth = (unsigned)(n / 2 % 5),
                              .gate_spacing = n % 7,
                              .segment = n % 11,
                              .word_bytes = (unsigned)(4 + n % 5)};
}

static bool may_be_dna(const char *format)
{
    return strstr("fasta fastq fmd ropebwt", format) != NULL && strcmp(format, "bwt") != 0;
}

// The first byte holds the options. A pair's heads are the first sixth or fifth of the rest.
static void fuzz_input(const char *format, uint8_t choice, const uint8_t *data, size_t size)
{
    r2z_build_options options = {.format = choice & 0x80 ? NULL : format,
                                 .threads = 1,
                                 .splits = 1 + choice / 4 % 4,
                                 .forward = choice & 1,
                                 .collection = choice & 2,
                                 .both_strands = choice & 0x20 && may_be_dna(format)};
    if (strcmp(format, "bwt") == 0)
        options.order = (r2z_order)(choice / 16 % 4 % 3);
    if (strcmp(format, "divbwt") == 0)
        options.primary = 1 + choice / 4;
    if (strcmp(format, "heads") == 0) {
        size_t heads = size / (choice & 0x10 ? 5 : 6);
        save(options.lengths = "lengths", data + heads, size - heads, NULL);
        size = heads;
    }
    save("input", data, size, NULL);
    struct error error = {0};
    struct runs runs = {0};
    struct sink sink = {0};
    // Whatever the builder accepts must verify, and convert alike on every engine.
    options.batch = strncmp(format, "fast", 4) == 0 ? choice / 64 * 5U : 0;
    if (combine_inputs(&(struct paths){&(struct path){.name = "input"}, 1, 1}, "index", &options,
                       NULL, &runs, &error) &&
        runs.n <= LONGEST_WALK && sink_open(&sink, "index", true, NULL, &error) &&
        build_index(&runs, &options, overrides_for(choice, runs.n), &sink, NULL, NULL) &&
        exercise_index("index") == R2Z_DATA)
        abort();
    sink_close(&sink);
    runs_free(&runs);
}

// The bytes are two columns of runs, which need be no BWTs.
static void fuzz_merge(uint8_t choice, const uint8_t *data, size_t size)
{
    struct error error = {0};
    struct team team;
    team_open(&team, 1 + choice % 2, NULL, &error);
    team_begin(&team, "merging", 0);
    team.eager = choice & 2;
    struct bwt_part parts[2] = {0};
    for (size_t i = 0; i < 2; i++) {
        struct runs runs = {.collection = true};
        for (size_t at = i; at < size; at += 2)
            runs_add(&runs, data[at] % 8, 1 + data[at] / 8 % 4 * (data[at] / 32U), &error);
        runs_add(&runs, 0, 1, &error);
        parts[i] =
            (struct bwt_part){.strings = runs_count_markers(&runs).positions, .longest = runs.n};
        bwt_part_from_runs(&parts[i], &runs, &team);
    }
    if (bwt_parts_align(&parts[0], &parts[1], &error))
        bwt_parts_merge(&parts[0], &parts[1], &team);
    if (error.status != R2Z_OK && error.status != R2Z_DATA)
        abort();
    bwt_part_free(&parts[0]);
    bwt_part_free(&parts[1]);
}

static bool take_path(void *context, const char *path)
{
    (void)context;
    return *path != '\0';
}

static bool is_short(void *context, const char *text)
{
    (void)context;
    return strlen(text) == 2;
}

static bool check_row(void *context, const struct table_row *row)
{
    (void)context;
    if (row->width > row->count || row->count == 0 || *row->cells[row->count - 1] == '\0')
        abort();
    for (size_t i = 0; i < TABLE_COLUMNS; i++)
        if (strlen(row->columns[i]) > strlen(row->line))
            abort();
    return true;
}

// The reader by itself, and as each of its callers uses it, but for those of runs and of parses.
static void fuzz_table(const uint8_t *data, size_t size)
{
    static r2z_index *index;
    static const r2z_text strings[] = {{"GATTACA", 7, "a"}, {"", 0, "#b"}, {"TAG", 3, "a:1 c"}};
    r2z_input input = {.strings = strings, .count = 3, .width = 1};
    r2z_build_options options = {.collection = true, .threads = 1};
    if (index == NULL && r2z_build(&input, 1, NULL, &options, NULL, NULL, &index, NULL) != R2Z_OK)
        abort();
    const char *const paths[] = {"table"};
    save(*paths, data, size, NULL);
    struct table table = {{"a,b", NULL, "c"}, 2, .is_name = is_short, .take = check_row};
    table_read_file(*paths, &table, &(struct error){0});
    if (r2z_read_list(*paths, take_path, NULL, NULL) == R2Z_STOPPED)
        abort();
    struct labels labels = {0};
    labels_read_list(&labels, *paths, &(struct error){0});
    labels_free(&labels);
    r2z_index *selection;
    r2z_select(index, paths, 1, &(r2z_select_options){.from_lists = true}, NULL, &selection, NULL);
    r2z_close(selection);
    r2z_extract(index, NULL, 0, "/dev/null", &(r2z_extract_options){paths, 1, .threads = 1}, NULL,
                NULL);
}

static bool stop_long_text(void *context, const char *stage, uint64_t done, uint64_t total)
{
    (void)context, (void)stage, (void)done;
    return total < 1 << 20;
}

// Whatever is built from an index must verify: joined to its own bytes, or read back.
static void fuzz_as_input(uint8_t choice)
{
    r2z_index *index, *twin = NULL;
    r2z_build_options options = {
        .threads = 1, .forward = choice & 1, .both_strands = choice & 2, .force = true};
    if (r2z_open("index", &index, NULL) == R2Z_OK && r2z_index_info(index)->n <= LONGEST_WALK &&
        r2z_open_memory(r2z_index_bytes(index), r2z_index_info(index)->file_bytes, &twin, NULL) ==
            R2Z_OK &&
        r2z_build((r2z_input[]){{.index = index}, {.index = twin}}, choice & 4 ? 1 : 2, "twice",
                  &options, NULL, NULL, NULL, NULL) == R2Z_OK &&
        exercise_index("twice") == R2Z_DATA)
        abort();
    r2z_close(twin);
    r2z_close(index);
}

static void fuzz_parse(uint8_t choice, const uint8_t *data, size_t size)
{
    r2z_decode_options options = {.format = r2z_parse_format(choice % 8),
                                  .triples = choice & 8,
                                  .reverse = choice & 16,
                                  .collection = choice & 32};
    save("parse", data, size, size > 0 && data[0] == 0x89 ? repair_parse : NULL);
    r2z_decode("parse", "/dev/null", &options, &(r2z_monitor){.progress = stop_long_text}, NULL);
    r2z_buffer text;
    r2z_decode_memory(data, size, &options, &(r2z_monitor){.progress = stop_long_text}, &text,
                      NULL);
    r2z_buffer_free(&text);
    r2z_merge(NULL, (const char *[]){"parse"}, 1, "u40", "/dev/null", true, NULL, NULL, NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *target = getenv("R2Z_FUZZ");
    if (target == NULL || size == 0)
        return 0;
    if (strcmp(target, "index") == 0) {
        save("index", data + 1, size - 1, repair_index);
        exercise_index("index");
        fuzz_as_input(data[0]);
    } else if (strcmp(target, "merge") == 0) {
        fuzz_merge(data[0], data + 1, size - 1);
    } else if (strcmp(target, "parse") == 0) {
        fuzz_parse(data[0], data + 1, size - 1);
    } else if (strcmp(target, "table") == 0) {
        fuzz_table(data + 1, size - 1);
    } else {
        fuzz_input(target, data[0], data + 1, size - 1);
    }
    return 0;
}
