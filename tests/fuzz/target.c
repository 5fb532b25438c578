// The libFuzzer targets. $R2Z_FUZZ chooses one: "index", "parse", "list", or the name of an input
// format.
#include <stdlib.h>
#include <string.h>

#include "builder/index_writer.h"
#include "input/input.h"
#include "input/paths.h"
#include "tests/support/exercise.h"
#include "tests/support/repair.h"
#include "text/both_strands.h"
#include "text/text_to_runs.h"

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
    if (input_read_all((const char *[]){"input"}, 1, "index", &options,
                       options.both_strands ? &both_strands_to_runs : &text_to_runs, NULL, &runs,
                       &error) &&
        runs.n <= LONGEST_WALK && sink_open(&sink, "index", (struct sink_watcher){0}, &error) &&
        build_index(&runs, &options, overrides_for(choice, runs.n), &sink, NULL, NULL) &&
        exercise_index("index") == R2Z_DATA)
        abort();
    sink_close(&sink);
    runs_free(&runs);
}

static void fuzz_list(const uint8_t *data, size_t size)
{
    struct paths paths = {0};
    save("list", data, size, NULL);
    paths_add_list(&paths, "list", &(struct error){0});
    paths_free(&paths);
    r2z_check_output("list", NULL, 0, NULL);
}

static bool stop_long_text(void *context, const char *stage, uint64_t done, uint64_t total)
{
    (void)context, (void)stage, (void)done;
    return total < 1 << 20;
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
    r2z_merge((const char *[]){"parse"}, 1, "u40", "/dev/null", NULL, NULL, NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *target = getenv("R2Z_FUZZ");
    if (target == NULL || size == 0)
        return 0;
    if (strcmp(target, "index") == 0) {
        save("index", data + 1, size - 1, repair_index);
        exercise_index("index");
    } else if (strcmp(target, "parse") == 0) {
        fuzz_parse(data[0], data + 1, size - 1);
    } else if (strcmp(target, "list") == 0) {
        fuzz_list(data + 1, size - 1);
    } else {
        fuzz_input(target, data[0], data + 1, size - 1);
    }
    return 0;
}
