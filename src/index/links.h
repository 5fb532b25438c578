// The links: the intervals of the permutation phi, with their LCPs.
//
// Phi takes each time to that of the BWT position just above, and so a link pairs a stretch of S
// with the stretch that sorts next to it. The section holds them as a sweep needs them: two lists,
// each by falling end, of those that leave from their higher end and of those that arrive there.
#ifndef INDEX_LINKS_H
#define INDEX_LINKS_H

#include "index/bit_codes.h"
#include "index/params.h"

struct link {
    uint64_t end, other; // the higher and the lower end, each as its highest time plus one
    uint64_t width;
    uint64_t lcp; // the least: at the lowest time under LF, and at the highest under FL
};

// The lowest time of a link from this list, and where phi takes that.
static inline uint64_t link_time(struct link link, unsigned list)
{
    return (list == 0 ? link.end : link.other) - link.width;
}

static inline uint64_t link_phi(struct link link, unsigned list)
{
    return link_time(link, !list);
}

// The words that open the section.
enum { LINKS_COUNT, LINKS_BITS = 2, LINKS_PREFER_MOVE = 4, LINKS_PREFIX_WORDS };

struct links {
    const uint8_t *bytes; // the two lists
    uint64_t count[2], bits[2];
    bool prefer_move; // the move engine is this index's default
    uint64_t n;
};

static inline uint64_t links_bytes(uint64_t bits)
{
    return sizeof(uint64_t) * LINKS_PREFIX_WORDS + packed_bytes(bits, 1);
}

// False if the size is wrong.
static inline bool links_view(struct links *links, const uint8_t *bytes, uint64_t size,
                              const struct params *params)
{
    uint64_t words[LINKS_PREFIX_WORDS];
    if (size < sizeof words)
        return false;
    for (size_t i = 0; i < LINKS_PREFIX_WORDS; i++)
        words[i] = load_le(bytes + 8 * i, 8);
    *links = (struct links){.bytes = bytes + sizeof words,
                            .prefer_move = words[LINKS_PREFER_MOVE] != 0,
                            .n = params->n};
    for (size_t list = 0; list < 2; list++) {
        links->count[list] = words[LINKS_COUNT + list];
        links->bits[list] = words[LINKS_BITS + list];
        if (links->bits[list] / 8 > size ||
            links->count[list] > links->bits[list] / LENGTH_BITS / 3)
            return false;
    }
    // Each end marker has a link, so the file's size bounds the strings.
    return links->count[0] + links->count[1] >= max_u64(params->r, params->strings) &&
           size == links_bytes(links->bits[0] + links->bits[1]);
}

struct link_reader {
    const uint8_t *bytes;
    uint64_t bit, end_bit;
    uint64_t left;   // the links not yet read
    uint64_t bottom; // the lowest time of the last one, at its higher end
    uint64_t n;
};

static inline struct link_reader links_open_list(const struct links *links, unsigned list)
{
    uint64_t first = list == 0 ? 0 : links->bits[0];
    return (struct link_reader){links->bytes,       first,    first + links->bits[list],
                                links->count[list], links->n, links->n};
}

// Reads a link, of which one must be left. False unless it lies within the times, below the last.
SPECIALIZED bool links_read(struct link_reader *reader, struct link *link)
{
    const uint8_t *bytes = reader->bytes;
    uint64_t bit = reader->bit;
    unsigned lengths = (unsigned)bits_take(bytes, &bit, 3 * LENGTH_BITS);
    uint64_t drop = bits_take_digits(bytes, &bit, lengths % 64);
    link->width = bits_take_digits(bytes, &bit, lengths / 64 % 64);
    link->lcp = bits_take_digits(bytes, &bit, lengths / 64 / 64);
    link->other = bits_take(bytes, &bit, bits_for(reader->n));
    link->end = reader->bottom - drop;
    bool sound = bit <= reader->end_bit && drop <= reader->bottom && link->other <= link->end &&
                 link->width - 1 < link->other && link->lcp + link->width <= reader->n;
    reader->bit = bit;
    reader->bottom = link->end - link->width;
    reader->left--;
    return sound;
}

// Of one link.
static inline uint64_t links_most_bits(uint64_t n)
{
    return 3 * LENGTH_BITS + 4 * bits_for(n);
}

// `bottom` is as in the reader, and starts at n.
static inline void links_write(struct bit_writer *writer, struct link link, uint64_t bottom,
                               uint64_t n)
{
    uint64_t drop = bottom - link.end;
    bits_give(writer, bits_for(drop) + 64 * (bits_for(link.width) + 64 * bits_for(link.lcp)),
              3 * LENGTH_BITS);
    bits_give_digits(writer, drop);
    bits_give_digits(writer, link.width);
    bits_give_digits(writer, link.lcp);
    bits_give(writer, link.other, bits_for(n));
}

#endif
