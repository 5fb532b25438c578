// What r2z-convert prints in place of the parse.
#ifndef TOOLS_REPORTS_H
#define TOOLS_REPORTS_H

#include "tools/command.h"

// The context of every report.
struct request {
    const r2z_index *index;
    r2z_convert_options options;
    const char *by, *along; // may be null
    uint64_t k;             // of --new or --sharing, or 0
    uint64_t *lengths;      // of --distinct
    size_t length_count;
    bool json, lex_count;
    bool to_terminal;

    FILE *file;
    uint64_t rows, phrases; // so far
};

// The choices of --by and --growth-by, ending with null.
const char *grouping_name(size_t i);

// Each is a `print` for r2z_report_file.
typedef r2z_status report(void *request, FILE *file, r2z_error *error);
report report_count, report_stats, report_lex_count, report_distinct;
report report_growth, report_new, report_sharing, report_along;

#endif
