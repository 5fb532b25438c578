// Proves that runs are a BWT, and chooses among the readings of a file that has several.
#ifndef INPUT_READINGS_H
#define INPUT_READINGS_H

#include "builder/builder.h"

// Leaves the proved BWT in `builder`, which is started, or refuses the runs. Takes over their
// items.
bool readings_prove(struct builder *builder, struct runs *runs, const r2z_build_options *options,
                    struct overrides overrides);

#endif
