// Replays a log of unions for one *block* of genomes at a time, with a bit for each.
#ifndef SHARING_REPLAY_H
#define SHARING_REPLAY_H

#include "sharing/union_log.h"

enum { MOST_BLOCK_WORDS = 8 };

// From this one of the log's firsts on, a block's genomes that hold the k-mers are those of
// `after`. Before a block's first change there are none.
struct change {
    uint64_t block, first;
    const uint64_t *before, *after;
};

struct replay {
    const struct union_log *log;
    struct share genomes;
    size_t words;           // of a block
    uint64_t blocks, parts; // each part is some blocks for one thread
    unsigned members;

    // Null, or what hears the changes. One thread passes it all those of a block, in order.
    bool (*take)(void *context, const struct change *change, struct error *error);
    void *context;
};

// The blocks are as wide as keeps the sets of all the threads within about `budget` bytes.
struct replay replay_plan(const struct union_log *log, struct share genomes, uint64_t budget,
                          const struct team *team);

// Gives each of the log's firsts the number of these genomes that hold its k-mers. The caller frees
// those.
shared_word *replay_run(struct replay replay, struct team *team);

#endif
