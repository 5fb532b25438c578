// Writes stretches as BED, or with their genomes as bedGraph.
#ifndef MEASURE_BED_H
#define MEASURE_BED_H

#include "index/index.h"

typedef bool stretch_callback(void *context, const r2z_stretch *stretch);

struct bed {
    struct sink sink;
    bool is_graph;
    bool printable; // names are escaped
};

// It warns of names that would mislead. Call bed_finish even after a failure.
bool bed_open(struct bed *bed, const r2z_index *index, const char *output, bool is_graph,
              const r2z_monitor *monitor, struct error *error);

stretch_callback bed_write;

// Commits the file if `ok`.
void bed_finish(struct bed *bed, bool ok, const r2z_monitor *monitor);

#endif
