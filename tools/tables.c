// The reports that are tables: the distinct k-mers, the growth, what is new and what is shared.
#include <inttypes.h>
#include <stdlib.h>

#include "tools/progress.h"
#include "tools/reports.h"

const char *grouping_name(size_t i)
{
    static const char *const names[] = {"name", "file", "sample", "haplotype", NULL};
    return names[i];
}

static r2z_grouping grouping_of(const struct request *asked)
{
    return asked->by == NULL
               ? R2Z_BY_DEFAULT
               : (r2z_grouping)(R2Z_BY_NAME + command_choice("by", asked->by, grouping_name));
}

// Whether the row is the first.
static bool begin_row(struct request *asked)
{
    progress_clear();
    return asked->rows++ == 0;
}

r2z_status report_distinct(void *context, FILE *file, r2z_error *error)
{
    const struct request *asked = context;
    uint64_t *distinct = command_allocated(calloc(asked->length_count, sizeof *distinct));
    r2z_status status = r2z_measure(asked->index, &asked->options, NULL, asked->lengths, distinct,
                                    asked->length_count, command_monitor(), error);
    progress_clear();
    if (status == R2Z_OK)
        fputs("k\tdistinct\n", file);
    for (size_t i = 0; status == R2Z_OK && i < asked->length_count; i++)
        fprintf(file, "%" PRIu64 "\t%" PRIu64 "\n", asked->lengths[i], distinct[i]);
    free(distinct);
    if (status == R2Z_OK && r2z_index_info(asked->index)->both_strands)
        command_say("these count the substrings of both strands");
    return status;
}

static bool print_growth(void *context, const r2z_growth_row *row)
{
    struct request *asked = context;
    if (begin_row(asked))
        fprintf(asked->file, "%s\tlength\tphrases\ttotal%s\n",
                asked->by != NULL ? asked->by : "string", asked->k > 0 ? "\tnew\tnew_total" : "");
    command_print_name(asked->file, row->label, R2Z_FOR_CELL);
    fprintf(asked->file, "\t%" PRIu64 "\t%" PRIu64 "\t%" PRIu64, row->length, row->phrases,
            row->total);
    if (asked->k > 0)
        fprintf(asked->file, "\t%" PRIu64 "\t%" PRIu64, row->new_symbols, row->new_total);
    asked->phrases = row->total;
    return fputc('\n', asked->file) != EOF;
}

r2z_status report_growth(void *context, FILE *file, r2z_error *error)
{
    struct request *asked = context;
    asked->file = file;
    r2z_growth_options options = {asked->options, grouping_of(asked), asked->k};
    return r2z_growth(asked->index, &options, print_growth, asked, command_monitor(), error);
}

// A name in BED must match the sequence's own, so only a terminal gets it escaped.
static bool print_stretch(void *context, const r2z_stretch *stretch)
{
    struct request *asked = context;
    begin_row(asked);
    if (asked->to_terminal)
        command_print_name(asked->file, stretch->name, R2Z_FOR_LINE);
    else
        fputs(stretch->name, asked->file);
    fprintf(asked->file, "\t%" PRIu64 "\t%" PRIu64, stretch->start, stretch->end);
    if (asked->along != NULL)
        fprintf(asked->file, "\t%" PRIu64, stretch->genomes);
    return fputc('\n', asked->file) != EOF;
}

r2z_status report_new(void *context, FILE *file, r2z_error *error)
{
    struct request *asked = context;
    asked->file = file;
    return r2z_new_stretches(asked->index, asked->k, &asked->options, print_stretch, asked,
                             command_monitor(), error);
}

r2z_status report_along(void *context, FILE *file, r2z_error *error)
{
    struct request *asked = context;
    asked->file = file;
    r2z_sharing_options options = {asked->options, grouping_of(asked)};
    return r2z_sharing_along(asked->index, asked->k, asked->along, &options, print_stretch, asked,
                             command_monitor(), error);
}

static bool print_curves(void *context, const r2z_sharing_row *row)
{
    struct request *asked = context;
    if (begin_row(asked))
        fputs("genomes\tkmers\tpan\tcore\n", asked->file);
    return fprintf(asked->file, "%" PRIu64 "\t%" PRIu64 "\t%.2f\t%.2f\n", row->genomes, row->kmers,
                   row->pan, row->core) > 0;
}

r2z_status report_sharing(void *context, FILE *file, r2z_error *error)
{
    struct request *asked = context;
    asked->file = file;
    r2z_sharing_options options = {asked->options, grouping_of(asked)};
    return r2z_sharing(asked->index, asked->k, &options, print_curves, asked, command_monitor(),
                       error);
}
