// The engine that converts from the links, in time that follows the runs.
#ifndef CONVERT_INDUCTION_INDUCTION_ENGINE_H
#define CONVERT_INDUCTION_INDUCTION_ENGINE_H

#include "convert/part.h"

enum induced {
    INDUCTION_FAILED,
    INDUCTION_DONE,
    INDUCTION_OVER_BUDGET, // and no phrase has been passed on
};

// Each finds the whole parse, and passes on the phrases that start in the part's even share of S.
enum induced induction_parse_4(const struct part *part, struct parse_trailer *result,
                               struct error *error);
enum induced induction_parse_8(const struct part *part, struct parse_trailer *result,
                               struct error *error);

static inline enum induced induction_parse(const struct part *part, struct parse_trailer *result,
                                           struct error *error)
{
    const r2z_info *info = &part->index->info;
    bool fits = info->n + info->links + 2 < UINT32_MAX && part->limits.word_bytes <= 4;
    return (fits ? induction_parse_4 : induction_parse_8)(part, result, error);
}

#endif
