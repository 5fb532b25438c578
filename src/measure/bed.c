// One line for each stretch.
#include "measure/bed.h"

#include <unistd.h>

#include "call.h"
#include "index/strings.h"
#include "strings/doubts.h"

bool bed_open(struct bed *bed, const r2z_index *index, const char *output, bool is_graph,
              const r2z_monitor *monitor, struct error *error)
{
    if (!index_open_output(index, &bed->sink, output, monitor, error))
        return false;
    bed->is_graph = is_graph;
    bed->printable = isatty(bed->sink.descriptor);
    bed->sink.committed = NULL; // BED does not show in the bytes
    return doubts_of_index(index, R2Z_DOUBT_REPEATED_NAMES | R2Z_DOUBT_BED_NAMES, monitor, error);
}

bool bed_write(void *context, const r2z_stretch *stretch)
{
    struct bed *bed = context;
    return string_write_name(&bed->sink, stretch->name, bed->printable) &&
           sink_write(&bed->sink, "\t", 1) &&
           sink_write_numbers(&bed->sink,
                              (uint64_t[]){stretch->start, stretch->end, stretch->genomes},
                              2U + bed->is_graph);
}

void bed_finish(struct bed *bed, bool ok, const r2z_monitor *monitor)
{
    if (ok && sink_commit(&bed->sink))
        call_warn_of_name(bed->sink.name, kind_of_format(bed->is_graph ? "bedgraph" : "bed"),
                          monitor);
    sink_close(&bed->sink);
}
