// The links with an LCP of at least k, which chain the occurrences of each k-mer together.
// spec/sharing.md has the method.
//
// A *site* is a place where a k-mer starts. The sites are numbered string by string, with the
// strings in a shuffled order. Here each strand is a string.
#ifndef SHARING_CHAINS_H
#define SHARING_CHAINS_H

#include "base/threads.h"
#include "index/string_map.h"
#include "strings/grouping.h"

// A set of genomes goes by a number: this for the empty set, then one for each genome by itself.
enum { NO_GENOMES, FIRST_GENOME };

struct chains {
    // The caller fills these, and zeroes the rest.
    const r2z_index *index; // or a selection, whose other strings come last and are in no genome
    uint64_t k;
    const struct grouping *genomes;
    bool has_leader;
    uint64_t leader;       // the genome whose given strands come first, in their own order
    const uint64_t *ranks; // null, or for each genome the number that it has in the sets

    struct string_map map; // `moved` is a string's first site
    struct records order;  // the strings in their new order, and one more after the last site
    struct field string, first_site, genome;
    uint64_t sites, leading_sites, chosen_sites;

    // Each takes `width` sites to those of the next occurrences.
    struct records links;
    struct field from, to, width;
};

// Free the chains even after a failure.
bool chains_find(struct chains *chains, struct team *team);
void chains_free(struct chains *chains);

// Of the string at this place in the order.
static inline uint64_t chains_first_site(const struct chains *chains, uint64_t place)
{
    return records_get(&chains->order, place, chains->first_site);
}

#endif
