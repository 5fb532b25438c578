// Turns runs into an index file.
#ifndef BUILDER_INDEX_WRITER_H
#define BUILDER_INDEX_WRITER_H

#include "base/io/sink.h"
#include "builder/overrides.h"
#include "input/runs.h"

// Takes over the runs' array. Commits the sink.
bool build_index(struct runs *runs, const r2z_build_options *options, struct overrides overrides,
                 struct sink *sink, const r2z_monitor *monitor, r2z_info *info);

#endif
