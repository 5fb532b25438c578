// Opens, verifies, dumps and converts one file.
#include "tests/support/exercise.h"

#include <stdlib.h>

enum { MOST_REPORTS = 200 };

static bool count_report(void *context, const char *stage, uint64_t done, uint64_t total)
{
    (void)stage, (void)done, (void)total;
    return ++*(unsigned *)context < MOST_REPORTS;
}

const r2z_monitor *exercise_monitor(void)
{
    static unsigned reports;
    static const r2z_monitor monitor = {.progress = count_report, .context = &reports};
    reports = 0;
    return &monitor;
}

static bool hash_length(void *context, const r2z_phrase *phrase)
{
    uint64_t *hash = context;
    if (phrase->length > 0 &&
        phrase->source + (phrase->reverse ? phrase->length : 1) > phrase->position)
        abort();
    *hash = (*hash * 31 + phrase->length) * 31 + phrase->symbol;
    return true;
}

static bool check_row(void *context, const r2z_growth_row *row)
{
    if (*(bool *)context && row->new_symbols > row->length)
        abort();
    return true;
}

static void convert_all_ways(const r2z_index *index, bool verified)
{
    static const r2z_convert_options ways[] = {{.engine = R2Z_ENGINE_INDUCTION},
                                               {.leftmost = true},
                                               {.engine = R2Z_ENGINE_MOVE_TABLE, .threads = 1},
                                               {.engine = R2Z_ENGINE_MOVE_TABLE, .threads = 4},
                                               {.engine = R2Z_ENGINE_PAPER, .threads = 1},
                                               {.engine = R2Z_ENGINE_PAPER, .threads = 4}};
    uint64_t expected = 0;
    for (size_t way = 0, done = 0; way < sizeof ways / sizeof *ways; way++) {
        uint64_t hash = 0;
        r2z_status status =
            r2z_convert(index, &ways[way], hash_length, &hash, exercise_monitor(), NULL);
        if (status == R2Z_STOPPED || status == R2Z_LIMIT)
            continue;
        expected = done++ == 0 ? hash : expected;
        if (verified && (status != R2Z_OK || hash != expected))
            abort();
    }
}

static bool check_means(void *context, const r2z_sharing_row *row)
{
    if (*(bool *)context && row->core > row->pan + 1)
        abort();
    return true;
}

static bool check_stretch(void *context, const r2z_stretch *stretch)
{
    if (*(bool *)context && stretch->start >= stretch->end)
        abort();
    return true;
}

static bool check_genome(void *context, const r2z_genome *genome)
{
    if (*(bool *)context &&
        (genome->private_kmers > genome->kmers || genome->shared[0] > genome->kmers))
        abort();
    return true;
}

static void share_and_select(const r2z_index *index, bool verified)
{
    const r2z_sharing_options bases = {
        {.acgt = true, .one_strand = !r2z_index_info(index)->both_strands}, R2Z_BY_STRING};
    r2z_sharing(index, 3, &bases, check_means, &verified, exercise_monitor(), NULL);
    r2z_index *selection;
    if (r2z_select(index, (const char *[]){"01", "00"}, 2, NULL, NULL, &selection, NULL) != R2Z_OK)
        return;
    r2z_sharing_along(selection, 1, "0", &bases, check_stretch, &verified, exercise_monitor(),
                      NULL);
    r2z_sharing_genomes(selection, 3, true, &bases, check_genome, &verified, exercise_monitor(),
                        NULL);
    r2z_sharing_markers(index, 3, selection, 1, &bases, check_stretch, &verified,
                        exercise_monitor(), NULL);
    r2z_status status = r2z_convert(selection, &(r2z_convert_options){.triples = true}, hash_length,
                                    &(uint64_t){0}, exercise_monitor(), NULL);
    if (verified && status == R2Z_DATA)
        abort();
    r2z_new_stretches(selection, 2, &bases.convert, check_stretch, &verified, exercise_monitor(),
                      NULL);
    r2z_extract(selection, NULL, 0, "/dev/null", NULL, exercise_monitor(), NULL);
    r2z_close(selection);
}

static bool check_match(void *context, const r2z_match *match)
{
    if (match->source >= match->position || match->position + match->length > *(uint64_t *)context)
        abort();
    return true;
}

static bool ignore_run(void *context, const r2z_ranked_run *run)
{
    (void)context, (void)run;
    return true;
}

static void ask_for_arrays(const r2z_index *index, bool verified)
{
    uint64_t n = r2z_index_info(index)->n, values[2];
    const uint64_t positions[] = {n - 1, n / 2};
    const r2z_status statuses[] = {
        r2z_runs(index, ignore_run, NULL, exercise_monitor(), NULL),
        r2z_matches(index, NULL, check_match, &n, exercise_monitor(), NULL),
        r2z_lpf(index, NULL, positions, values, 2, exercise_monitor(), NULL),
        r2z_plcp(index, positions, values, 2, exercise_monitor(), NULL),
        r2z_lex_count(index, values, exercise_monitor(), NULL),
        r2z_dump_file(index, &(r2z_dump_options){.paper = true}, "/dev/null", exercise_monitor(),
                      NULL)};
    for (size_t i = 0; i < sizeof statuses / sizeof *statuses; i++)
        if (verified && statuses[i] == R2Z_DATA)
            abort();
}

r2z_status exercise_index(const char *path)
{
    r2z_index *index;
    r2z_status status = r2z_open(path, &index, NULL);
    if (status != R2Z_OK)
        return status;
    status = r2z_verify(index, true, exercise_monitor(), NULL);
    convert_all_ways(index, status == R2Z_OK);
    r2z_convert_shard(index, &(r2z_convert_options){.triples = true}, 2, 2, "/dev/null",
                      exercise_monitor(), NULL, NULL);
    r2z_dump_file(index, NULL, "/dev/null", NULL, NULL);
    r2z_convert_file(index, NULL, "bedpe", "/dev/null", exercise_monitor(), NULL, NULL);
    r2z_extract(index, NULL, 0, "/dev/null", NULL, exercise_monitor(), NULL);
    r2z_extract(index, (const char *[]){"0:2-9"}, 1, "/dev/null", NULL, exercise_monitor(), NULL);
    r2z_buffer text;
    r2z_extract_memory(index, (const char *[]){"0:2-9"}, 1,
                       &(r2z_extract_options){.reverse_complement = 1}, exercise_monitor(), &text,
                       NULL, NULL);
    r2z_buffer_free(&text);
    r2z_new_stretches(index, 3, NULL, check_stretch, &(bool){status == R2Z_OK}, exercise_monitor(),
                      NULL);
    r2z_growth(index, &(r2z_growth_options){.by = R2Z_BY_HAPLOTYPE, .k = 2}, check_row,
               &(bool){status == R2Z_OK}, exercise_monitor(), NULL);
    r2z_measure(index, &(r2z_convert_options){.acgt = true}, &(r2z_measures){0}, &(uint64_t){3},
                &(uint64_t){0}, 1, exercise_monitor(), NULL);
    share_and_select(index, status == R2Z_OK);
    ask_for_arrays(index, status == R2Z_OK);
    r2z_section section;
    for (uint64_t i = 0; r2z_index_section(index, i, &section); i++)
        r2z_dump_file(index, &(r2z_dump_options){.section = section.name}, "/dev/null", NULL, NULL);
    r2z_close(index);
    return status;
}
