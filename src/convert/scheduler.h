// One conversion on this machine: its engine, its threads and its watch.
#ifndef CONVERT_SCHEDULER_H
#define CONVERT_SCHEDULER_H

#include "convert/part.h"

// Refuses what cannot run, and fills the index and the options of a part.
bool schedule_plan(const r2z_index *index, const r2z_convert_options *options, struct part *part,
                   struct error *error);

// Passes the whole parse to the part's taker.
bool schedule_whole(struct part part, uint32_t threads, const r2z_monitor *monitor,
                    struct error *error);

// Writes the part's shard.
bool schedule_shard(struct part part, struct sink *sink, const r2z_monitor *monitor,
                    uint64_t *phrases);

#endif
