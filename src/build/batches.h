// Sorts sequences in batches, and merges those and any other parts in their order.
#ifndef BUILD_BATCHES_H
#define BUILD_BATCHES_H

#include "combine/bwt_part.h"
#include "text/text_to_runs.h"

// Each part has fewer than half as many symbols as the one before has runs.
enum { MOST_PARTS = 50 };

// What all the parts of a collection have in common.
struct agreement {
    r2z_direction direction;
    uint64_t marker;
};

// The caller fills the first three fields, and zeroes the rest.
struct batches {
    const r2z_build_options *options;
    struct agreement agreement; // settled before the first string
    struct team *team;

    struct bwt_part parts[MOST_PARTS];
    size_t count;
    bool has_failed; // to merge two of them

    // The open batch.
    struct text_to_runs *text; // null if there is none
    uint64_t symbols, strings, longest;
    uint64_t length; // of the open string
    uint64_t room;   // that its sort may take; 0 until that is asked

    // Of all the strings, with their markers, if they are `kept`.
    struct string_lengths {
        bool kept;
        uint64_t *items, count, capacity;
    } lengths;
};

struct text_sink batches_sink(struct batches *batches);

bool batches_note_length(struct batches *batches, uint64_t length);

// Ends any batch, and takes over the part, whose symbols sort by value.
bool batches_add_part(struct batches *batches, struct bwt_part *part);

// Gives the runs of all. After a merge their marker is 0. There is a part or a batch.
bool batches_finish(struct batches *batches, struct runs *runs);

void batches_free(struct batches *batches);

#endif
