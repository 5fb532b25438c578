// Deals the suffixes that lead families into buckets, by the highest bits of their keys.
#ifndef TEXT_DEALING_H
#define TEXT_DEALING_H

#include "text/families.h"
#include "text/key_sort.h"

// It starts zeroed.
struct dealing {
    const struct dictionary *dictionary;
    const struct families *families;
    struct key_code code;
    unsigned bits, members;
    uint64_t *starts; // for each bucket, and one more: the suffixes in those before it

    // For each member and bucket, the next place of that member's suffixes in the whole order.
    struct member_states places;

    // While it deals.
    struct share buckets;
    struct keyed_suffix *room;
};

// Counts the suffixes. Free the dealing even after a failure.
bool dealing_open(struct dealing *dealing, const struct dictionary *dictionary,
                  const struct families *families, struct team *team);

// Fills the room with these buckets, in order. Each can be dealt once.
bool dealing_deal(struct dealing *dealing, struct share buckets, struct keyed_suffix *room,
                  struct team *team);

void dealing_free(struct dealing *dealing);

#endif
