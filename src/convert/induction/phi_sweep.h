// Rauzy induction of φ over the times of S, from the last down.
//
// What is left of φ is always the sorted list of the earlier suffixes. So the two top bands lead to
// the nearest earlier suffixes above and below the top's own, which are its previous and next
// smaller values (PSV and NSV) in the suffix array. The longer of their LCPs is the top's longest
// previous factor (LPF).
#ifndef CONVERT_INDUCTION_PHI_SWEEP_H
#define CONVERT_INDUCTION_PHI_SWEEP_H

#include "convert/induction/induction_engine.h"
#include "convert/induction/matches.h"

// Adds to `matches`. For a selection the times are those of reorder.h.
#define phi_sweep WORDED(phi_sweep)
bool phi_sweep(const struct part *part, struct matches *matches, struct error *error);

#endif
