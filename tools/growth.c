// Prints the growth as a table.
#include "tools/growth.h"

#include <inttypes.h>

#include "tools/command.h"
#include "tools/progress.h"

struct table {
    const r2z_index *index;
    const r2z_growth_options *options;
    FILE *file;
    uint64_t rows, phrases;
};

const char *growth_grouping_name(size_t i)
{
    static const char *const names[] = {"name", "file", "sample", "haplotype", NULL};
    return names[i];
}

r2z_grouping growth_grouping(const char *name)
{
    return name == NULL
               ? R2Z_BY_STRING
               : (r2z_grouping)(R2Z_BY_NAME + command_choice("by", name, growth_grouping_name));
}

static bool print_row(void *context, const r2z_growth_row *row)
{
    struct table *table = context;
    r2z_grouping by = table->options->by;
    bool with_new = table->options->k > 0;
    progress_clear();
    if (table->rows++ == 0)
        fprintf(table->file, "%s\tlength\tphrases\ttotal%s\n",
                by == R2Z_BY_STRING ? "string" : growth_grouping_name(by - R2Z_BY_NAME),
                with_new ? "\tnew\tnew_total" : "");
    command_print_cell(table->file, row->label);
    fprintf(table->file, "\t%" PRIu64 "\t%" PRIu64 "\t%" PRIu64, row->length, row->phrases,
            row->total);
    if (with_new)
        fprintf(table->file, "\t%" PRIu64 "\t%" PRIu64, row->new_symbols, row->new_total);
    fputc('\n', table->file);
    table->phrases = row->total;
    return !ferror(table->file);
}

static r2z_status print(void *context, FILE *file, r2z_error *error)
{
    struct table *table = context;
    table->file = file;
    return r2z_growth(table->index, table->options, print_row, table, command_monitor(), error);
}

uint64_t growth_report(const r2z_index *index, const r2z_growth_options *options,
                       const char *output)
{
    struct table table = {.index = index, .options = options};
    r2z_error error;
    command_check(r2z_report_file(index, output, print, &table, command_monitor(), &error), &error);
    return table.phrases;
}
