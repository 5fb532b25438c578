// The BWT's maximal runs, joined again from the rows that an index has cut them into.
#ifndef DUMP_MAXIMAL_RUNS_H
#define DUMP_MAXIMAL_RUNS_H

#include "index/index.h"

// The symbols are ranks, and nothing is checked. False if `take` was, which ends it.
bool maximal_runs_each(const r2z_index *index, bool (*take)(void *context, r2z_run run),
                       void *context);

#endif
