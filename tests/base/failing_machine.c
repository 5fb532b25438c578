// Fails each allocation, thread and system call of each job in turn, kills it at each, and cancels
// it at each report. The output is then the earlier file or the whole new one, and nothing is
// leaked.
#include <bzlib.h>
#include <glob.h>
#include <lzma.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
#include <zlib.h>
#include <zstd.h>

#include "tests/support/faults.h"
#include "tests/support/harness.h"

typedef r2z_status job(r2z_error *error);

static const r2z_convert_options threaded = {.threads = 3, .force = true};

static r2z_status build(const char *input, r2z_build_options options, r2z_error *error)
{
    options.threads = 2;
    options.force = true;
    return r2z_build(&(r2z_input){.path = input}, 1, "output", &options, &faults_monitor, NULL,
                     NULL, error);
}

static r2z_status build_text(r2z_error *error)
{
    return build("text.gz", (r2z_build_options){.format = "text", .splits = 3}, error);
}

static r2z_status build_fasta(r2z_error *error)
{
    return build(suite_path("samples/inputs/dna.fa"), (r2z_build_options){.forward = true}, error);
}

static bool count_path(void *count, const char *path)
{
    *(size_t *)count += strlen(path) > 0;
    return true;
}

static r2z_status build_several(r2z_error *error)
{
    r2z_input inputs[] = {{.path = "reads.xz"}, {.path = "reads.bz2"}, {.path = "reads.zst"}};
    size_t count = 1;
    r2z_status status = r2z_read_list("list", count_path, &count, error);
    return status != R2Z_OK ? status
                            : r2z_build(inputs, count, "output",
                                        &(r2z_build_options){.threads = 2, .force = true}, NULL,
                                        NULL, NULL, error);
}

static r2z_status unpack_ahead(r2z_error *error)
{
    return r2z_build(
        (r2z_input[]){{.path = "noise.gz"}, {.path = "more.gz"}}, 2, "output",
        &(r2z_build_options){
            .format = "text", .threads = 2, .sections = R2Z_SECTIONS_LINKS, .force = true},
        NULL, NULL, NULL, error);
}

static r2z_status append_in_batches(r2z_error *error)
{
    r2z_input inputs[] = {{.path = "strands"}, {.path = "reads.zst"}, {.path = "long.fa"}};
    r2z_build_options options = {
        .batch = 9, .threads = 2, .sections = R2Z_SECTIONS_RUNS, .force = true};
    return r2z_build(inputs, 3, "output", &options, &faults_monitor, NULL, NULL, error);
}

// The first has letters, and the second symbols that only memory can hold.
static r2z_status read_sequences_back(r2z_error *error)
{
    return build("strands", (r2z_build_options){.forward = true}, error);
}

static r2z_status read_numbers_back(r2z_error *error)
{
    return build("numbers", (r2z_build_options){.forward = true}, error);
}

static r2z_status build_typed(r2z_error *error)
{
    return build("typed.bwt", (r2z_build_options){0}, error);
}

static r2z_status build_runs(r2z_error *error)
{
    return build("named.runs", (r2z_build_options){0}, error);
}

static r2z_status build_pair(r2z_error *error)
{
    return build(suite_path("samples/grlbwt/dna.syms"), (r2z_build_options){0}, error);
}

static r2z_status build_fmd(r2z_error *error)
{
    return build(suite_path("samples/ropebwt3/empty.fmd"), (r2z_build_options){0}, error);
}

static r2z_status build_both_strands(r2z_error *error)
{
    return build("reads.xz", (r2z_build_options){.both_strands = 1}, error);
}

static r2z_status check_pairs(r2z_error *error)
{
    return build("pairs.bwt", (r2z_build_options){.format = "ropebwt", .both_strands = 1}, error);
}

// From memory to an index, to its text again, and to a second index, which is saved.
static r2z_status work_in_memory(r2z_error *error)
{
    r2z_index *first, *second = NULL, *view = NULL;
    r2z_buffer text = {0};
    const uint32_t wide[] = {70000, 5, 70000, 5, 9};
    r2z_status status = r2z_build(
        &(r2z_input){.strings = &(r2z_text){wide, 5, "wide"}, .count = 1, .width = sizeof *wide}, 1,
        NULL, NULL, &faults_monitor, NULL, &first, error);
    if (status == R2Z_OK)
        status = r2z_open_memory(r2z_index_bytes(first), r2z_index_info(first)->file_bytes, &view,
                                 error);
    if (status == R2Z_OK)
        status = r2z_extract_memory(view, NULL, 0, NULL, NULL, &text, NULL, error);
    if (status == R2Z_OK)
        status = r2z_build(&(r2z_input){.strings = &(r2z_text){text.symbols, text.length, NULL},
                                        .count = 1,
                                        .width = text.width},
                           1, NULL, &(r2z_build_options){.collection = true}, NULL, NULL, &second,
                           error);
    r2z_buffer_free(&text);
    if (status == R2Z_OK)
        status = r2z_decode_phrases((r2z_phrase[]){{0, 0, 0, 7, false}, {1, 0, 9, 0, false}}, 2,
                                    NULL, NULL, &text, error);
    if (status == R2Z_OK)
        status = r2z_complexity((r2z_text[]){{wide, 5, NULL}, {wide, 3, NULL}}, 2, sizeof *wide, 2,
                                &faults_monitor, (r2z_complexity_counts[2]){0}, error);
    if (status == R2Z_OK)
        status = r2z_save(second, "output", true, NULL, error);
    r2z_buffer_free(&text);
    r2z_close(view);
    r2z_close(second);
    r2z_close(first);
    return status;
}

static bool print_row(void *context, const r2z_growth_row *row)
{
    return fprintf(context, "%s %u\n", row->label, (unsigned)row->new_total) > 0;
}

static r2z_status print_growth(void *context, FILE *stream, r2z_error *error)
{
    return r2z_growth(context, &(r2z_growth_options){.by = R2Z_BY_SAMPLE, .k = 3}, print_row,
                      stream, NULL, error);
}

static bool print_stretch(void *file, const r2z_stretch *stretch)
{
    return fprintf(file, "%s %u\n", stretch->name, (unsigned)stretch->end) > 0;
}

static r2z_status print_new(void *index, FILE *file, r2z_error *error)
{
    return r2z_new_stretches(index, 3, NULL, print_stretch, file, &faults_monitor, error);
}

static r2z_status print_along(void *index, FILE *file, r2z_error *error)
{
    return r2z_sharing_along(index, 2, "1", &(r2z_sharing_options){.by = R2Z_BY_STRING},
                             print_stretch, file, &faults_monitor, error);
}

static r2z_status print_nothing_much(void *context, FILE *stream, r2z_error *error)
{
    fputs("verified\n", stream);
    return r2z_verify(context, true, NULL, error);
}

static r2z_status print_delta(void *context, FILE *stream, r2z_error *error)
{
    r2z_measures measures;
    r2z_status status = r2z_measure(context, &(r2z_convert_options){.acgt = true}, &measures,
                                    &(uint64_t){2}, &(uint64_t){0}, 1, NULL, error);
    fprintf(stream, "%u\n", (unsigned)measures.delta_distinct);
    return status;
}

enum use { CONVERT, PAPER, TRIPLES, BEDPE, EXTRACT, MEASURE, GROWTH, NEW, SHARD, DUMP, VERIFY };

static r2z_status use_index(const char *path, enum use use, r2z_error *error)
{
    r2z_index *index;
    r2z_status status = r2z_open(path, &index, error);
    r2z_convert_options paper = {.engine = R2Z_ENGINE_PAPER, .threads = 2, .force = true};
    if (status == R2Z_OK && use <= PAPER)
        status = r2z_convert_file(index, use == PAPER ? &paper : &threaded, "lz77", "output", NULL,
                                  NULL, error);
    else if (status == R2Z_OK && use == TRIPLES)
        status = r2z_convert_file(
            index,
            &(r2z_convert_options){.engine = R2Z_ENGINE_INDUCTION, .triples = true, .force = true},
            "lz77", "output", NULL, NULL, error);
    else if (status == R2Z_OK && use == BEDPE)
        status = r2z_convert_file(index, &(r2z_convert_options){.force = true}, "bedpe", "output",
                                  NULL, NULL, error);
    else if (status == R2Z_OK && use == EXTRACT)
        status = r2z_extract(index, (const char *[]){"0"}, 1, "output",
                             &(r2z_extract_options){.threads = 2, .force = true}, NULL, error);
    else if (status == R2Z_OK && use == MEASURE)
        status = r2z_report_file(index, NULL, "output", true, print_delta, index, NULL, error);
    else if (status == R2Z_OK && use == GROWTH)
        status = r2z_report_file(index, NULL, "output", true, print_growth, index, NULL, error);
    else if (status == R2Z_OK && use == NEW)
        status = r2z_report_file(index, NULL, "output", true, print_new, index, NULL, error);
    else if (status == R2Z_OK && use == SHARD)
        status = r2z_convert_shard(index, &(r2z_convert_options){.force = true}, 2, 3, "output",
                                   NULL, NULL, error);
    else if (status == R2Z_OK && use == DUMP)
        status = r2z_dump_file(index, &(r2z_dump_options){.force = true}, "output", NULL, error);
    else if (status == R2Z_OK)
        status =
            r2z_report_file(index, NULL, "output", true, print_nothing_much, index, NULL, error);
    r2z_close(index);
    return status;
}

static r2z_status convert_large(r2z_error *error)
{
    return use_index("large", CONVERT, error);
}

static r2z_status induce_triples(r2z_error *error)
{
    return use_index("large", TRIPLES, error);
}

static r2z_status write_bedpe(r2z_error *error)
{
    return use_index("small", BEDPE, error);
}

static r2z_status extract(r2z_error *error)
{
    return use_index("large", EXTRACT, error);
}

static r2z_status measure(r2z_error *error)
{
    return use_index("small", MEASURE, error);
}

static r2z_status write_growth(r2z_error *error)
{
    return use_index("strands", GROWTH, error);
}

static r2z_status write_new(r2z_error *error)
{
    return use_index("small", NEW, error);
}

static bool print_sharing(void *file, const r2z_sharing_row *row)
{
    return fprintf(file, "%f\n", row->pan) > 0;
}

static r2z_status print_curves(void *index, FILE *file, r2z_error *error)
{
    return r2z_sharing(index, 3, &(r2z_sharing_options){.by = R2Z_BY_NAME}, print_sharing, file,
                       &faults_monitor, error);
}

static bool print_genome(void *file, const r2z_genome *genome)
{
    return fprintf(file, "%s %f\n", genome->labels[genome->number], genome->distance[0]) > 0;
}

static r2z_status print_pairs_and_markers(void *index, FILE *file, r2z_error *error)
{
    const r2z_sharing_options options = {.by = R2Z_BY_TABLE};
    r2z_index *listed;
    r2z_status status = r2z_select(index, (const char *[]){"x"}, 1, NULL, NULL, &listed, error);
    if (status == R2Z_OK)
        status = r2z_sharing_genomes(index, 3, true, &options, print_genome, file, &faults_monitor,
                                     error);
    if (status == R2Z_OK)
        status = r2z_sharing_markers(index, 3, listed, 1, &options, print_stretch, file,
                                     &faults_monitor, error);
    r2z_close(listed);
    return status;
}

static r2z_status compare_groups(r2z_error *error)
{
    r2z_index *index, *selection = NULL;
    r2z_select_options options = {(const char *[]){"1"}, 1, (const char *[]){"0", "x", "2", "y"}, 4,
                                  false};
    r2z_status status = r2z_open("small", &index, error);
    if (status == R2Z_OK)
        status = r2z_select(index, NULL, 0, &options, &faults_monitor, &selection, error);
    if (status == R2Z_OK)
        status = r2z_report_file(selection, NULL, "output", true, print_pairs_and_markers,
                                 selection, NULL, error);
    r2z_close(selection);
    r2z_close(index);
    return status;
}

static r2z_status build_from_a_base_name(r2z_error *error)
{
    r2z_index *index, *selection = NULL;
    r2z_status status = r2z_open("strands", &index, error);
    if (status == R2Z_OK)
        status = r2z_select(index, (const char *[]){"reads"}, 1, NULL, NULL, &selection, error);
    if (status == R2Z_OK)
        status = r2z_build(&(r2z_input){.index = selection}, 1, "output",
                           &(r2z_build_options){.force = true}, &faults_monitor, NULL, NULL, error);
    r2z_close(selection);
    r2z_close(index);
    return status;
}

enum selection_use { CURVES, ALONG, PARSE };

static r2z_status use_selection(enum selection_use what, r2z_error *error)
{
    r2z_index *index, *selection = NULL;
    r2z_status status = r2z_open("small", &index, error);
    if (status == R2Z_OK)
        status = r2z_select(index, (const char *[]){"chosen"}, 1,
                            &(r2z_select_options){.from_lists = true}, &faults_monitor, &selection,
                            error);
    if (status == R2Z_OK)
        status = what == CURVES ? r2z_report_file(selection, NULL, "output", true, print_curves,
                                                  selection, NULL, error)
                 : what == ALONG
                     ? r2z_report_file(selection, NULL, "output", true, print_along, selection,
                                       NULL, error)
                     : r2z_convert_file(selection, &(r2z_convert_options){.force = true}, "lz77",
                                        "output", &faults_monitor, NULL, error);
    r2z_close(selection);
    r2z_close(index);
    return status;
}

static r2z_status write_curves(r2z_error *error)
{
    return use_selection(CURVES, error);
}

static r2z_status write_along(r2z_error *error)
{
    return use_selection(ALONG, error);
}

static r2z_status convert_selection(r2z_error *error)
{
    return use_selection(PARSE, error);
}

static r2z_status write_new_bases(r2z_error *error)
{
    return use_index("strands", NEW, error);
}

static r2z_status build_links(r2z_error *error)
{
    return build("named.runs",
                 (r2z_build_options){.sections = R2Z_SECTIONS_LINKS, .names = "earlier"}, error);
}

static r2z_status build_by_walks(r2z_error *error)
{
    return build("text.gz", (r2z_build_options){.format = "text", .sections = R2Z_SECTIONS_PAPER},
                 error);
}

// A short text takes the route of a large one: wide tunnels, on every thread.
static struct text repetitive_bwt;

static r2z_status build_through_tunnels(r2z_error *error)
{
    struct recipe recipe = {.overrides = {.tunnels = TUNNELS_WIDE,
                                          .segment = 50,
                                          .note_step_bits = 4,
                                          .all_threads = true},
                            .splits = 3,
                            .threads = 2,
                            .monitor = &faults_monitor};
    return harness_try_bwt(repetitive_bwt, recipe, "output", error);
}

static r2z_status build_past_the_budget(r2z_error *error)
{
    struct recipe recipe = {.forward = true,
                            .overrides.budget = 1,
                            .threads = 1,
                            .sections = R2Z_SECTIONS_LINKS,
                            .monitor = &faults_monitor};
    return harness_try_bwt(repetitive_bwt, recipe, "output", error);
}

static r2z_status convert_forward(r2z_error *error)
{
    return use_index("forward", CONVERT, error);
}

static r2z_status convert_paper(r2z_error *error)
{
    return use_index("small", PAPER, error);
}

static r2z_status convert_shard(r2z_error *error)
{
    return use_index("small", SHARD, error);
}

static r2z_status dump(r2z_error *error)
{
    return use_index("small", DUMP, error);
}

static r2z_status verify(r2z_error *error)
{
    return use_index("small", VERIFY, error);
}

static r2z_status merge(r2z_error *error)
{
    return r2z_merge(NULL, (const char *[]){"part2", "part1"}, 2, "lz77", "output", true, NULL,
                     NULL, error);
}

static r2z_status decode(r2z_error *error)
{
    return r2z_decode("parse", "output", &(r2z_decode_options){.force = true}, NULL, error);
}

static job *const jobs[] = {build_text,
                            build_fasta,
                            build_several,
                            unpack_ahead,
                            append_in_batches,
                            read_sequences_back,
                            read_numbers_back,
                            build_typed,
                            build_runs,
                            build_pair,
                            build_fmd,
                            convert_large,
                            convert_forward,
                            convert_paper,
                            induce_triples,
                            write_bedpe,
                            extract,
                            measure,
                            build_links,
                            build_by_walks,
                            convert_shard,
                            dump,
                            verify,
                            merge,
                            decode,
                            build_through_tunnels,
                            build_past_the_budget,
                            build_both_strands,
                            check_pairs,
                            work_in_memory,
                            write_growth,
                            write_new,
                            write_new_bases,
                            write_curves,
                            write_along,
                            convert_selection,
                            compare_groups,
                            build_from_a_base_name};

static void make_packed_reads(void)
{
    char fastq[] = "@a#1#read\nGATTACANGA\n+\nIIIIIIIIII\n", packed[256];
    size_t size = 0;
    CU_ASSERT_EQUAL(lzma_easy_buffer_encode(0, LZMA_CHECK_CRC32, NULL, (uint8_t *)fastq,
                                            strlen(fastq), (uint8_t *)packed, &size, sizeof packed),
                    LZMA_OK);
    suite_write("reads.xz", packed, size);
    unsigned room = sizeof packed;
    CU_ASSERT_EQUAL(
        BZ2_bzBuffToBuffCompress(packed, &room, fastq, (unsigned)strlen(fastq), 1, 0, 0), BZ_OK);
    suite_write("reads.bz2", packed, room);
    suite_write("reads.zst", packed, ZSTD_compress(packed, sizeof packed, fastq, strlen(fastq), 1));
    suite_write("list", "reads.bz2\nreads.zst\n", 20);
}

// The text is long enough for the builder's threads, and its index for the checker's.
static void make_inputs(void)
{
    uint64_t seed = 1;
    gzFile file = gzopen("text.gz", "wb");
    for (int i = 0; i < 70000; i++)
        gzputc(file, (int)suite_random(&seed, 4));
    gzclose(file);
    for (int copy = 0; copy < 2; copy++) { // stored, and so large enough to be unpacked ahead
        file = gzopen(copy == 0 ? "noise.gz" : "more.gz", "wb0");
        for (int i = 0; i < 40000; i++)
            gzputc(file, i % 7);
        gzclose(file);
    }
    ASSERT_OK(build_text(&error));
    CU_ASSERT_EQUAL(rename("output", "large"), 0);
    make_packed_reads();
    ASSERT_OK(build_both_strands(&error));
    CU_ASSERT_EQUAL(rename("output", "strands"), 0);
    char record[9000] = ">\n"; // long enough for a search for footholds
    for (size_t i = 2; i < sizeof record; i++)
        record[i] = "ACGT"[i < 99 ? suite_random(&seed, 4) : i % 4];
    suite_write("long.fa", record, sizeof record);
    r2z_input numbers = {
        .strings = (r2z_text[]){{"\1\2\1", 3, NULL}, {"\2", 1, NULL}}, .count = 2, .width = 1};
    ASSERT_OK(r2z_build(
        &numbers, 1, "numbers",
        &(r2z_build_options){.sections = R2Z_SECTIONS_LINKS, .collection = true, .force = true},
        NULL, NULL, NULL, &error));
    suite_write("pairs.bwt", "CT$A$G\n", 7);
    suite_write("typed.bwt", "oe bt$\n", 7);
    const char *runs = "#symbol 0 0\n#symbol 1 9\n1 3\n0 1\n";
    suite_write("named.runs", runs, strlen(runs));
    suite_write("chosen", "2\n0\n", 4);
    suite_write("earlier", "earlier", 7);
    struct text text = harness_random_text(&seed, 500, 4, 3);
    harness_build(text, (struct recipe){.forward = true, .splits = 3}, "forward");
    harness_build(text, (struct recipe){.splits = 3}, "small");
    free(repetitive_bwt.symbols);
    repetitive_bwt = harness_bwt(text);
    free(text.symbols);
    r2z_index *index = harness_open("small");
    ASSERT_OK(r2z_convert_file(index, &(r2z_convert_options){.force = true}, "lz77", "parse", NULL,
                               NULL, &error));
    ASSERT_OK(r2z_convert_shard(index, &(r2z_convert_options){.force = true}, 1, 2, "part1", NULL,
                                NULL, &error));
    ASSERT_OK(r2z_convert_shard(index, &(r2z_convert_options){.force = true}, 2, 2, "part2", NULL,
                                NULL, &error));
    r2z_close(index);
}

static size_t remove_temporaries(void)
{
    glob_t found = {0};
    glob(".r2z-*", 0, NULL, &found);
    size_t count = found.gl_pathc;
    for (size_t i = 0; i < count; i++)
        unlink(found.gl_pathv[i]);
    globfree(&found);
    return count;
}

// A fault that cannot affect the result, such as in closing an input, may go unreported.
static bool fail_once(job *run, enum fault kind, long passes, long *reported)
{
    r2z_error error = {0};
    long resources = faults_resources();
    faults_arm(kind, passes);
    r2z_status status = run(&error);
    bool struck = faults_disarm();
    CU_ASSERT_EQUAL(faults_resources(), resources);
    CU_ASSERT(harness_same_files("output", status == R2Z_OK ? "expected" : "earlier"));
    CU_ASSERT_EQUAL(remove_temporaries(), 0);
    if (status != R2Z_OK) {
        CU_ASSERT(struck && status == (kind == FAULT_MEMORY   ? R2Z_MEMORY
                                       : kind == FAULT_CANCEL ? R2Z_STOPPED
                                                              : R2Z_SYSTEM));
        CU_ASSERT_PTR_NOT_NULL(strstr(error.message, ": "));
        ++*reported;
    }
    return struck;
}

static bool kill_once(job *run, long passes)
{
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        faults_arm(FAULT_KILL, passes);
        _exit(run(NULL) != R2Z_OK);
    }
    int status = 0;
    waitpid(child, &status, 0);
    CU_ASSERT(WIFSIGNALED(status) ? WTERMSIG(status) == SIGKILL : status == 0);
    CU_ASSERT(harness_same_files("output", "expected") || harness_same_files("output", "earlier"));
    remove_temporaries();
    return WIFSIGNALED(status);
}

static void strike_each(enum fault kind)
{
    long struck = 0;
    long reported = 0;
    bool never_harmless = kind == FAULT_CANCEL, always_harmless = kind == FAULT_THREAD;
    make_inputs();
    for (size_t i = 0; i < sizeof jobs / sizeof *jobs; i++) {
        ASSERT_OK(jobs[i](&error));
        CU_ASSERT_EQUAL(rename("output", "expected"), 0);
        long before = reported;
        for (long passes = 0;; struck++) {
            suite_write("output", "earlier", 7);
            if (!(kind == FAULT_KILL ? kill_once(jobs[i], passes)
                                     : fail_once(jobs[i], kind, passes, &reported)))
                break;
            // Some faults are harmless, so nothing is skipped until one has been reported.
            bool thins =
                kind == FAULT_KILL || always_harmless || (!never_harmless && reported > before);
            passes += thins ? SUITE_THINNING : 1;
        }
        bool reads_nothing = jobs[i] == build_through_tunnels || jobs[i] == build_past_the_budget ||
                             jobs[i] == work_in_memory;
        CU_ASSERT(reported > before || kind == FAULT_KILL || never_harmless || always_harmless ||
                  (kind == FAULT_READ && reads_nothing));
    }
    CU_ASSERT(struck > 0 && (!never_harmless || reported == struck));
    CU_ASSERT(!always_harmless || reported == 0);
    printf("%ld faults ", struck);
}

static void allocations(void)
{
    strike_each(FAULT_MEMORY);
}

static void threads(void)
{
    strike_each(FAULT_THREAD);
}

static void cancels(void)
{
    strike_each(FAULT_CANCEL);
}

static void system_calls(void)
{
    for (enum fault kind = FAULT_OPEN; kind <= FAULT_RENAME; kind++)
        strike_each(kind);
}

static void kills(void)
{
    strike_each(FAULT_KILL);
}

CU_TestInfo suite_tests[] = {TEST(allocations),  TEST(threads), TEST(cancels),
                             TEST(system_calls), TEST(kills),   CU_TEST_INFO_NULL};
