// Rauzy induction of the chains, from the last site down.
#ifndef SHARING_INDUCTION_CHAIN_SWEEP_H
#define SHARING_INDUCTION_CHAIN_SWEEP_H

#include "base/sweep/word.h"
#include "sharing/union_log.h"

// Frees the chains' links. Free the log's records even after a failure.
typedef bool chain_sweeper(struct chains *chains, struct union_log *log, struct team *team);
chain_sweeper EVERY_WORDED(chain_sweep);

// Each band has a set at most, and each link makes three bands at most.
static inline uint64_t chain_sweep_most_sets(const struct chains *chains)
{
    return FIRST_GENOME + chains->genomes->count + 3 * chains->links.count + chains->order.count +
           1;
}

#endif
