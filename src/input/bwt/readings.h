// Has runs proved a BWT, and chooses among the readings of a file that has several.
#ifndef INPUT_BWT_READINGS_H
#define INPUT_BWT_READINGS_H

#include "input/runs.h"

struct prover {
    // Takes over the runs' array, and counts the positions that the strings' walks reach. If those
    // are all and `keep` is set, it keeps the proved BWT. False on failure.
    bool (*prove)(void *context, struct runs *runs, bool keep, uint64_t *reached);
    void *context;
};

// Leaves one BWT with the prover, or refuses the runs. Takes over their array.
bool readings_prove(struct runs *runs, struct prover prover, r2z_order order,
                    const r2z_monitor *monitor, struct error *error);

#endif
