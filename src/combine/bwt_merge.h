// Merges two run-length BWTs. spec/merging.md has the method.
#ifndef COMBINE_BWT_MERGE_H
#define COMBINE_BWT_MERGE_H

#include "base/threads.h"
#include "combine/bwt_part.h"

// Makes `first` the BWT of its strings and then those of `second`, which it frees. They have one
// alphabet. Runs that are no BWT may give R2Z_DATA, or a result that is none either.
bool bwt_parts_merge(struct bwt_part *first, struct bwt_part *second, struct team *team);

#endif
