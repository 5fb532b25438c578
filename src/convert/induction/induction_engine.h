// The engine that converts from the links, in time that follows the runs.
#ifndef CONVERT_INDUCTION_INDUCTION_ENGINE_H
#define CONVERT_INDUCTION_INDUCTION_ENGINE_H

#include "base/sweep/word.h"
#include "convert/part.h"

enum induced {
    INDUCTION_FAILED,
    INDUCTION_DONE,
    INDUCTION_OVER_BUDGET, // and no phrase has been passed on
};

// Each finds the whole parse, and passes on the phrases that start in the part's even share of S.
typedef enum induced induction_parser(const struct part *part, struct parse_trailer *result,
                                      struct error *error);
induction_parser EVERY_WORDED(induction_parse);

static inline enum induced induction_parse(const struct part *part, struct parse_trailer *result,
                                           struct error *error)
{
    const r2z_info *info = &part->index->whole->info;
    // A word holds the times, and above them the bundles' tags.
    uint64_t bytes = max_u64(bytes_for(info->n + info->links + 3), part->limits.word_bytes);
    return CHOOSE_WORDED(induction_parse, bytes)(part, result, error);
}

#endif
