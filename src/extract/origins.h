// Finds the files that an index was built from, of which it holds only the names as given.
#ifndef EXTRACT_ORIGINS_H
#define EXTRACT_ORIGINS_H

#include "index/index.h"

// Refuses an output that is one of them.
bool origins_spare(const r2z_index *index, const char *output, const r2z_monitor *monitor,
                   struct error *error);

#endif
