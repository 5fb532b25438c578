// Bundles of bands of φ.
//
// Where S holds many like copies, the same narrow bands are handed from each copy to the one
// before. A bundle wraps neighbours, which may be bundles themselves, so that they are handed on as
// one. It waits in the queue as a band whose `bundle_tag` is n + 1 plus its number, and whose `lcp`
// is the least with which a winner matches as far as every band in it.
#ifndef CONVERT_INDUCTION_BUNDLES_H
#define CONVERT_INDUCTION_BUNDLES_H

#include "base/memory.h"
#include "convert/induction/phi_band.h"

enum { BUNDLE_BANDS = 8 };

// A stored bundle is this, and then room for BUNDLE_BANDS members, from the top down.
struct bundle {
    union {
        word count;       // of its members
        word next_unused; // once it has been removed
    };
    word highest_other; // of all the bands in it
};

// A band without its end, which follows from the bundle's and the widths above it.
struct bundle_member {
    word other, width, lcp;
};

enum { BUNDLE_BYTES = STORED(struct bundle) + BUNDLE_BANDS * STORED(struct bundle_member) };

// Every bundle has at least two members, so there are fewer bundles than links.
struct bundles {
    uint8_t *items;
    uint64_t count, capacity;
    word unused, first_unused; // how many have been removed, and their list
    word n;
};

static inline bool is_bundle(const struct bundles *bundles, struct phi_band band)
{
    return band.bundle_tag > bundles->n;
}

static inline uint8_t *bundle_at(const struct bundles *bundles, word tag)
{
    return bundles->items + (size_t)(tag - bundles->n - 1) * BUNDLE_BYTES;
}

static inline uint8_t *bundle_members(const struct bundles *bundles, word tag)
{
    return bundle_at(bundles, tag) + STORED(struct bundle);
}

static inline struct bundle bundle_get(const struct bundles *bundles, word tag)
{
    struct bundle bundle;
    STORED_GET(bundle, bundle_at(bundles, tag), 0);
    return bundle;
}

// Of a band or a bundle.
static inline word highest_other(const struct bundles *bundles, struct phi_band band)
{
    return is_bundle(bundles, band) ? bundle_get(bundles, band.bundle_tag).highest_other
                                    : band.other;
}

// Wraps neighbours, from the top down, and fills in all but the end of the band for the `whole`.
static inline bool bundles_add(struct bundles *bundles, const struct phi_band *bands, word count,
                               bool forward, struct phi_band *whole, struct error *error)
{
    word tag = bundles->first_unused;
    if (bundles->unused > 0) {
        bundles->unused--;
        bundles->first_unused = bundle_get(bundles, tag).next_unused;
    } else {
        if (!memory_grow(&bundles->items, &bundles->capacity, bundles->count + 1, BUNDLE_BYTES,
                         error))
            return false;
        tag = bundles->n + 1 + (word)bundles->count++;
    }
    struct bundle bundle = {.count = count};
    uint8_t *members = bundle_members(bundles, tag);
    word width = 0, lcp = 0;
    for (word i = 0; i < count; width += bands[i++].width) {
        struct bundle_member member = {bands[i].other, bands[i].width, bands[i].lcp};
        STORED_PUT(members, i, member);
        bundle.highest_other = max_word(bundle.highest_other, highest_other(bundles, bands[i]));
        // What a winner needs at the top, to have this member's LCP `width` lower.
        lcp =
            max_word(lcp, forward ? member.lcp - min_word(member.lcp, width) : member.lcp + width);
    }
    STORED_PUT(bundle_at(bundles, tag), 0, bundle);
    *whole = (struct phi_band){.bundle_tag = tag, .width = width, .lcp = lcp};
    return true;
}

static inline void bundles_remove(struct bundles *bundles, word tag)
{
    struct bundle removed = {.next_unused = bundles->first_unused};
    STORED_PUT(bundle_at(bundles, tag), 0, removed);
    bundles->first_unused = tag;
    bundles->unused++;
}

#endif
