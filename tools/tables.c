// The reports that are tables: the distinct k-mers, the growth, what is new and what is shared.
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "tools/monitor.h"
#include "tools/reports.h"

CHOICES(grouping_name, "name", "file", "sample", "haplotype")

// Whether the row is the first.
static bool begin_row(struct request *asked)
{
    progress_clear();
    return asked->rows++ == 0;
}

r2z_status report_distinct(struct request *asked)
{
    uint64_t *distinct = command_allocated(calloc(asked->length_count, sizeof *distinct));
    r2z_status status = r2z_measure(asked->index, &asked->sharing.convert, NULL, asked->lengths,
                                    distinct, asked->length_count, &monitor, &failure);
    progress_clear();
    if (status == R2Z_OK)
        fputs("k\tdistinct\n", asked->file);
    for (size_t i = 0; status == R2Z_OK && i < asked->length_count; i++)
        fprintf(asked->file, "%" PRIu64 "\t%" PRIu64 "\n", asked->lengths[i], distinct[i]);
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

r2z_status report_growth(struct request *asked)
{
    r2z_growth_options options = {asked->sharing.convert, asked->sharing.by, asked->k};
    return r2z_growth(asked->index, &options, print_growth, asked, &monitor, &failure);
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
    if (asked->listed != NULL)
        fprintf(asked->file, "\t%" PRIu64 "\t%" PRIu64, stretch->missing, stretch->outside);
    return fputc('\n', asked->file) != EOF;
}

r2z_status report_new(struct request *asked)
{
    return r2z_new_stretches(asked->index, asked->k, &asked->sharing.convert, print_stretch, asked,
                             &monitor, &failure);
}

r2z_status report_along(struct request *asked)
{
    return r2z_sharing_along(asked->index, asked->k, asked->along, &asked->sharing, print_stretch,
                             asked, &monitor, &failure);
}

r2z_status report_markers(struct request *asked)
{
    return r2z_sharing_markers(asked->index, asked->k, asked->listed, asked->allow, &asked->sharing,
                               print_stretch, asked, &monitor, &failure);
}

static bool print_curves(void *context, const r2z_sharing_row *row)
{
    struct request *asked = context;
    if (begin_row(asked))
        fputs("genomes\tkmers\tpan\tcore\n", asked->file);
    return fprintf(asked->file, "%" PRIu64 "\t%" PRIu64 "\t%.2f\t%.2f\n", row->genomes, row->kmers,
                   row->pan, row->core) > 0;
}

r2z_status report_sharing(struct request *asked)
{
    return r2z_sharing(asked->index, asked->k, &asked->sharing, print_curves, asked, &monitor,
                       &failure);
}

static bool print_each(void *context, const r2z_genome *genome)
{
    struct request *asked = context;
    if (begin_row(asked))
        fputs("genome\tkmers\tprivate\n", asked->file);
    command_print_name(asked->file, genome->labels[genome->number], R2Z_FOR_CELL);
    return fprintf(asked->file, "\t%" PRIu64 "\t%" PRIu64 "\n", genome->kmers,
                   genome->private_kmers) > 0;
}

static bool print_pairs(void *context, const r2z_genome *genome)
{
    struct request *asked = context;
    if (begin_row(asked)) {
        fputs("first\tsecond\tshared\tjaccard\tdistance\n", asked->file);
        asked->cells = command_allocated(calloc((size_t)genome->count, sizeof *asked->cells));
        for (uint64_t i = 0; i < genome->count; i++)
            asked->cells[i] = command_escaped(genome->labels[i], R2Z_FOR_CELL);
    }
    for (uint64_t i = genome->number + 1; i < genome->count; i++)
        fprintf(asked->file, "%s\t%s\t%" PRIu64 "\t%g\t%g\n", asked->cells[genome->number],
                asked->cells[i], genome->shared[i], genome->jaccard[i], genome->distance[i]);
    free(asked->cells[genome->number]);
    return !ferror(asked->file);
}

// A blank would end a name in the matrix, and Newick's signs would end it in the tree.
static bool print_phylip(void *context, const r2z_genome *genome)
{
    struct request *asked = context;
    if (begin_row(asked))
        fprintf(asked->file, "%" PRIu64 "\n", genome->count);
    char *cell = command_escaped(genome->labels[genome->number], R2Z_FOR_CELL);
    for (const char *at = cell; *at != '\0'; at++)
        fprintf(asked->file, strchr(" ()[]:;,'", *at) != NULL ? "\\x%02x" : "%c", *at);
    free(cell);
    for (uint64_t i = 0; i < genome->count; i++)
        fprintf(asked->file, " %g", genome->distance[i]);
    return fputc('\n', asked->file) != EOF;
}

static r2z_status report_genomes(struct request *asked, bool (*print)(void *, const r2z_genome *))
{
    return r2z_sharing_genomes(asked->index, asked->k, print != print_each, &asked->sharing, print,
                               asked, &monitor, &failure);
}

r2z_status report_each(struct request *asked)
{
    return report_genomes(asked, print_each);
}

r2z_status report_pairs(struct request *asked)
{
    return report_genomes(asked, print_pairs);
}

r2z_status report_phylip(struct request *asked)
{
    return report_genomes(asked, print_phylip);
}
