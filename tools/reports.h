// What r2z-convert prints in place of the parse.
#ifndef TOOLS_REPORTS_H
#define TOOLS_REPORTS_H

#include "tools/command.h"

struct request;

// Each prints to the request's file, and leaves any `failure`.
typedef r2z_status report(struct request *asked);

struct request {
    report *print;
    const r2z_index *index;
    r2z_sharing_options sharing; // with the options of every other call
    const char *by, *along;      // may be null
    uint64_t k;                  // of --new or --sharing, or 0
    uint64_t *lengths;           // of --distinct
    size_t length_count;
    const r2z_index *listed; // by --markers
    uint64_t allow;
    bool json, lex_count;
    bool to_terminal;

    FILE *file;
    uint64_t rows, phrases; // so far
    char **cells; // the genomes' labels as they are printed, from the first row of the pairs to the
                  // last
};

// The choices of --by and --growth-by, ending with null.
const char *grouping_name(size_t i);

report report_count, report_stats, report_lex_count, report_distinct;
report report_growth, report_new, report_sharing, report_along, report_markers;
report report_each, report_pairs, report_phylip;

#endif
