// Prints the curves as a table, or has the counts along one genome written.
#include "tools/sharing.h"

#include <inttypes.h>

#include "tools/command.h"
#include "tools/growth.h"
#include "tools/progress.h"

struct curves {
    const r2z_index *index;
    uint64_t k;
    r2z_sharing_options options;
};

static bool print_row(void *file, const r2z_sharing_row *row)
{
    progress_clear();
    if (row->genomes == 1)
        fputs("genomes\tkmers\tpan\tcore\n", file);
    fprintf(file, "%" PRIu64 "\t%" PRIu64 "\t%.2f\t%.2f\n", row->genomes, row->kmers, row->pan,
            row->core);
    return !ferror(file);
}

static r2z_status print(void *context, FILE *file, r2z_error *error)
{
    const struct curves *curves = context;
    return r2z_sharing(curves->index, curves->k, &curves->options, print_row, file,
                       command_monitor(), error);
}

void sharing_report(const r2z_index *index, uint64_t k, r2z_convert_options convert, const char *by,
                    const char *along, const char *output)
{
    struct curves curves = {index, k, {convert, growth_grouping(by), {0}}};
    r2z_error error;
    if (by == NULL) {
        command_check(r2z_natural_grouping(index, &curves.options.by, &error), &error);
        command_say("the genomes are taken --by %s",
                    growth_grouping_name(curves.options.by - R2Z_BY_NAME));
    }
    command_check(
        along != NULL
            ? r2z_sharing_file(index, k, along, &curves.options, output, command_monitor(), &error)
            : r2z_report_file(index, output, print, &curves, command_monitor(), &error),
        &error);
}
