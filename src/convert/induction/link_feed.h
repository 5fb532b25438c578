// Feeds the links to the sweep's queue as bands, one region at a time and as late as can be.
//
// A link is an interval of φ with its PLCP values, and is a band as it stands.
#ifndef CONVERT_INDUCTION_LINK_FEED_H
#define CONVERT_INDUCTION_LINK_FEED_H

#include "base/sweep/far_bands.h"
#include "convert/induction/phi_band.h"
#include "index/rows.h"

// For the links of one side.
struct link_feed {
    struct link_reader reader;
    struct link next; // which has been read but not added; after the last, it ends at 0
};

SPECIALIZED struct phi_band link_band(struct link link, bool forward)
{
    return (struct phi_band){(word)link.end,
                             {(word)link.other},
                             (word)link.width,
                             (word)(forward ? link.lcp : link.lcp + link.width - 1)};
}

// These two return false if a link cannot be true.
static inline bool link_feed_open(struct link_feed *feed, const r2z_index *index, unsigned side)
{
    *feed = (struct link_feed){.reader = links_open_list(index_links(index), side)};
    return feed->reader.left == 0 || links_read(&feed->reader, &feed->next);
}

// Adds those that end in the region that was gathered last, and lets go of their pages.
static inline bool link_feed_add(struct link_feed *feed, const r2z_index *index, unsigned side,
                                 struct far_bands *far)
{
    struct link_reader reader = feed->reader;
    struct link link = feed->next;
    bool forward = params_forward(&index->params);
    for (uint64_t lowest = max_u64(far->region << far->region_bits, 1); link.end >= lowest;) {
        band_store(far_bands_add_gathered(far, (word)link.end, side, BAND_BYTES),
                   link_band(link, forward));
        link.end = 0;
        if (reader.left > 0 && UNLIKELY(!links_read(&reader, &link)))
            return false;
    }
    index_pass(index, reader.bytes + feed->reader.bit / 8, reader.bytes + reader.bit / 8);
    *feed = (struct link_feed){reader, link};
    return true;
}

#endif
