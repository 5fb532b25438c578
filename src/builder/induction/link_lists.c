// Joins the rays into links, sorts those by their higher ends, and encodes them.
#include "builder/induction/link_lists.h"

#include "base/sweep/radix_sort.h"
#include "base/sweep/sides.h"
#include "index/links.h"

enum { BATCH = 256, AHEAD = 32 };

#define INSIDE_A_RUN WORD_MAX

struct joined_link {
    word end, other, width;
    word piece; // whose ray has its LCP
};

// The link that the next head ends.
struct open_link {
    word start, piece;
};

// Replaces each piece's tail by the time of the position above the piece. Returns the number of
// links.
static size_t find_neighbours(struct grammar *grammar, const struct packed *symbols,
                              uint64_t marker)
{
    size_t links = 0;
    uint64_t previous = marker;
    word above = grammar->tails[grammar->pieces - 1];
    for (word piece = 0; piece < grammar->pieces; piece++) {
        uint64_t symbol = packed_get(symbols, piece);
        bool starts_run = symbol != previous || symbol == marker;
        word tail = grammar->tails[piece];
        grammar->tails[piece] = starts_run ? above : INSIDE_A_RUN;
        links += starts_run;
        previous = symbol;
        above = tail;
    }
    return links;
}

// A link ends at the head of a run, which is at `time`.
SPECIALIZED void end_link(struct link_lists *lists, struct open_link link, word time, word above,
                          word n, bool forward)
{
    word width = time + 1 - link.start;
    word start = forward ? n - link.start : time + 1;
    word to = forward ? n - 1 - above + width : above + 1;
    bool arrives = to > start;
    size_t at = arrives ? lists->capacity - 1 - lists->count[ARRIVING] : lists->count[LEAVING];
    lists->links[at] =
        (struct joined_link){max_word(start, to), min_word(start, to), width, link.piece};
    lists->count[LEAVING] += !arrives;
    lists->count[ARRIVING] += arrives;
}

static void join_rays(struct link_lists *result, const struct grammar *grammar, bool forward)
{
    struct link_lists lists = *result;
    struct open_link link = {0, grammar->pieces}; // the ray after the last has the LCP 0
    for (word item = 0; item < grammar->edge_count;) {
        struct edge_item heads[BATCH];
        size_t count = 0;
        for (; count < BATCH && item < grammar->edge_count; item++) {
            heads[count] = grammar->edges[item];
            count += grammar_is_head(grammar, heads[count].symbol);
        }
        for (size_t i = 0; i < count; i++)
            __builtin_prefetch(&grammar->tails[heads[i].symbol / 2]);
        for (size_t i = 0; i < count; i++) {
            word above = grammar->tails[heads[i].symbol / 2];
            if (above == INSIDE_A_RUN)
                continue;
            end_link(&lists, link, heads[i].time, above, grammar->n, forward);
            link = (struct open_link){heads[i].time + 1, heads[i].symbol / 2};
        }
    }
    *result = lists;
}

bool link_lists_join(struct link_lists *lists, struct grammar *grammar,
                     const struct packed *symbols, const struct params *params, struct error *error)
{
    *lists = (struct link_lists){.capacity = find_neighbours(grammar, symbols, params->marker)};
    lists->links = memory_new(lists->capacity, sizeof *lists->links, error);
    if (lists->links == NULL)
        return false;
    join_rays(lists, grammar, params_forward(params));
    memory_free(grammar->tails);
    grammar->tails = NULL;
    return radix_sort(lists->links + lists->count[LEAVING], lists->count[ARRIVING],
                      sizeof *lists->links, 0, bits_for(params->n), error);
}

static void encode(struct bit_writer *result, const struct joined_link *links, size_t count,
                   bool rising, const struct ray *rays, uint64_t n)
{
    struct bit_writer writer = *result;
    uint64_t bottom = n;
    for (size_t i = 0; i < count; i++) {
        if (i + AHEAD < count)
            __builtin_prefetch(&rays[links[rising ? count - 1 - i - AHEAD : i + AHEAD].piece]);
        struct joined_link link = links[rising ? count - 1 - i : i];
        links_write(&writer,
                    (struct link){link.end, link.other, link.width, rays[link.piece].value}, bottom,
                    n);
        bottom = link.end - link.width;
    }
    *result = writer;
}

uint8_t *link_lists_encode(const struct link_lists *lists, const struct ray *rays,
                           const struct params *params, size_t *size, struct error *error)
{
    // What is not written of it takes no memory.
    uint8_t *bytes =
        memory_new(links_bytes(lists->capacity * links_most_bits(params->n)), 1, error);
    if (bytes == NULL)
        return NULL;
    const struct joined_link *starts[] = {lists->links, lists->links + lists->count[LEAVING]};
    const bool rising[] = {!params_forward(params), true};
    uint8_t *first = bytes + sizeof(uint64_t) * LINKS_PREFIX_WORDS;
    struct bit_writer writer = {.next = first};
    uint64_t bits = 0;
    for (size_t list = 0; list < 2; list++) {
        encode(&writer, starts[list], lists->count[list], rising[list], rays, params->n);
        uint64_t own_bits = 8 * (uint64_t)(writer.next - first) + writer.used - bits;
        store_le(bytes + 8 * (LINKS_COUNT + list), 8, lists->count[list]);
        store_le(bytes + 8 * (LINKS_BITS + list), 8, own_bits);
        bits += own_bits;
    }
    *size = (size_t)links_bytes(bits);
    return bytes;
}
