// The engine that converts from the links, in time that follows the runs.
#ifndef CONVERT_INDUCTION_INDUCTION_ENGINE_H
#define CONVERT_INDUCTION_INDUCTION_ENGINE_H

#include "base/sweep/word.h"
#include "convert/part.h"

// One for each size of word. Each passes on the whole parse.
typedef bool induction_parser(const struct part *part, struct error *error);
induction_parser EVERY_WORDED(induction_parse);

static inline bool induction_parse(const struct part *part, struct error *error)
{
    const r2z_info *info = &part->index->whole->info;
    // A word holds the times, and above them the bundles' tags.
    uint64_t bytes = max_u64(bytes_for(info->n + info->links + 3), part->limits.word_bytes);
    return CHOOSE_WORDED(induction_parse, bytes)(part, error);
}

#endif
