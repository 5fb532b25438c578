// Choices that the builder makes by itself. Tests force them, so that short texts reach every case.
#ifndef BUILDER_OVERRIDES_H
#define BUILDER_OVERRIDES_H

#include <stdbool.h>
#include <stdint.h>

// Zero leaves a choice to the builder.
struct overrides {
    unsigned offset_bits; // of a row's length; lowered to what the format allows
    enum { ROUTE_CHEAPER, ROUTE_WALKS, ROUTE_RULES } route; // to the paper's sections
    uint64_t budget;                                        // of the rules
    bool long_words;
    bool one_stage_at_a_time; // as where the rules leave little memory
};

#endif
