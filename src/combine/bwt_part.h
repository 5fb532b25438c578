// The BWT of some of a collection's strings, and the merge of two. spec/merging.md has the method.
#ifndef COMBINE_BWT_PART_H
#define COMBINE_BWT_PART_H

#include "base/threads.h"
#include "index/index.h"
#include "input/runs.h"

// It starts zeroed, and is freed even after a failure.
struct bwt_part {
    struct run_array runs; // of ranks, of which the end marker's is 0
    uint64_t *values;      // of each rank
    uint64_t sigma, n, strings;
    uint64_t longest; // of the strings, with its marker; or more, if that is not known
};

// Both take over the arrays. The first needs runs whose marker sorts first.
bool bwt_part_from_runs(struct bwt_part *part, struct runs *runs, struct team *team);
void bwt_part_to_runs(struct bwt_part *part, struct runs *runs);

// The index's checksums have been checked. The ranks are the index's, whichever is its marker's.
bool bwt_part_from_index(struct bwt_part *part, const r2z_index *index, struct error *error);

void bwt_part_free(struct bwt_part *part);

// Gives both parts all the symbols of either, and the first's marker. Theirs sort by value.
bool bwt_parts_align(struct bwt_part *first, struct bwt_part *second, struct error *error);

// Makes `first` the BWT of its strings and then those of `second`, which it frees. They have one
// alphabet. Runs that are no BWT may give R2Z_DATA, or a result that is none either.
bool bwt_parts_merge(struct bwt_part *first, struct bwt_part *second, struct team *team);

#endif
