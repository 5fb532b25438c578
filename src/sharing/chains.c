// Orders the strings, and then reads the two lists of links on a thread each.
#include "sharing/chains.h"

#include <xxhash.h>

#include "index/rows.h"

enum { LINKS_PER_REPORT = 1 << 16 };

static uint64_t sites_of(const struct chains *chains, uint64_t string)
{
    uint64_t with_marker =
        string_map_start(&chains->map, string + 1) - string_map_start(&chains->map, string);
    return with_marker - min_u64(with_marker, chains->k);
}

static void shuffle(const struct records *order, uint64_t first, uint64_t end)
{
    for (uint64_t place = first; place < end; place++) {
        uint8_t kept[3 * sizeof(uint64_t)], *own = record_at(order, place);
        uint8_t *other =
            record_at(order, place + XXH3_64bits(&place, sizeof place) % (end - place));
        memcpy(kept, own, order->size);
        memmove(own, other, order->size);
        memcpy(other, kept, order->size);
    }
}

// Lists the strings of the index that lead, or those that do not, from this place on. It marks each
// in `moved`, and returns the next place.
static uint64_t list_strings(const struct chains *chains, bool leading, uint64_t place)
{
    const r2z_index *index = chains->index;
    uint64_t strands = 1 + index->info.both_strands;
    for (uint64_t i = 0; i < index->info.strings * strands; i++) {
        uint64_t genome = grouping_of_string(chains->genomes, i / strands);
        uint64_t string = strings_origin(index, i / strands) * strands + i % strands;
        if (leading != (chains->has_leader && genome == chains->leader && i % strands == 0))
            continue;
        uint8_t *record = record_at(&chains->order, place++);
        field_put(record, chains->string, string);
        field_put(record, chains->genome,
                  FIRST_GENOME + (chains->ranks != NULL ? chains->ranks[genome] : genome));
        records_put(&chains->map.strings, string, chains->map.moved, true);
    }
    return place;
}

// In the order of the file, a band might be handed down through every genome. In a random order it
// goes through about log N of them. No count depends on the order.
static bool order_strings(struct chains *chains, struct error *error)
{
    struct records *order = &chains->order;
    uint64_t count = chains->index->whole->params.strings;
    chains->string = records_add_field(order, count);
    chains->first_site = records_add_field(order, chains->index->whole->params.n);
    chains->genome = records_add_field(order, FIRST_GENOME + chains->genomes->count);
    if (!records_allocate(order, count + 1, error))
        return false;
    uint64_t leading = list_strings(chains, true, 0), chosen = list_strings(chains, false, leading);
    for (uint64_t string = 0, place = chosen; string < count; string++)
        if (!string_map_moved(&chains->map, string))
            records_put(order, place++, chains->string, string);
    shuffle(order, leading, chosen);
    shuffle(order, chosen, count);
    for (uint64_t place = 0; place < count; place++) {
        uint64_t string = records_get(order, place, chains->string);
        records_put(&chains->map.strings, string, chains->map.moved, chains->sites);
        chains->sites += sites_of(chains, string);
        records_put(order, place + 1, chains->first_site, chains->sites);
    }
    chains->leading_sites = chains_first_site(chains, leading);
    chains->chosen_sites = chains_first_site(chains, chosen);
    return true;
}

// The site of the k-mer at a time. In a forward index that k-mer starts there, and otherwise it
// ends there. False unless `width` sites from it on lie in its string.
static bool find_site(const struct chains *chains, uint64_t time, uint64_t width, uint64_t *site)
{
    uint64_t string = string_map_find(&chains->map, time);
    uint64_t offset = time - string_map_start(&chains->map, string);
    uint64_t lead = params_forward(&chains->index->params) ? 0 : chains->k;
    *site = string_map_moved(&chains->map, string) + offset - lead;
    return offset >= lead && offset - lead + width <= sites_of(chains, string);
}

// The LCPs of a link are highest at its lowest times in a forward index, and else at its highest.
static bool keep_link(const struct chains *chains, struct link link, unsigned list,
                      struct records *kept, struct error *error)
{
    uint64_t width = min_u64(link.width, link.lcp + link.width - chains->k);
    uint64_t below = params_forward(&chains->index->params) ? link.width : width;
    uint64_t sites[2];
    if (!find_site(chains, link.end - below, width, &sites[list]) ||
        !find_site(chains, link.other - below, width, &sites[!list]))
        return index_refuse(chains->index, SECTION_LINKS, 0, error);
    if (!records_reserve(kept, kept->count + 1, error))
        return false;
    uint8_t *record = record_at(kept, kept->count++);
    field_put(record, chains->from, sites[0]);
    field_put(record, chains->to, sites[1]);
    field_put(record, chains->width, width);
    return true;
}

struct link_reading {
    const struct chains *chains;
    struct member_states kept; // the records of each member
};

static void read_lists(void *context, const struct member *member)
{
    const struct link_reading *reading = context;
    const struct chains *chains = reading->chains;
    const uint64_t k = chains->k;
    for (unsigned list = member->number; list < 2; list += member->count) {
        struct link_reader reader = links_open_list(index_links(chains->index), list);
        while (reader.left > 0) {
            uint64_t passed = reader.bit, count = min_u64(reader.left, LINKS_PER_REPORT);
            for (uint64_t i = 0; i < count; i++) {
                struct link link;
                if (UNLIKELY(!links_read(&reader, &link))) {
                    index_refuse(chains->index, SECTION_LINKS, 0, member->error);
                    return;
                }
                if (link.lcp + link.width > k &&
                    !keep_link(chains, link, list, member_state(&reading->kept, member->number),
                               member->error))
                    return;
            }
            index_pass(chains->index, reader.bytes + passed / 8, reader.bytes + reader.bit / 8);
            if (!member_advance(member, count))
                return;
        }
    }
}

bool chains_find(struct chains *chains, struct team *team)
{
    struct error *error = team->error;
    struct records *links = &chains->links;
    struct link_reading reading = {.chains = chains};
    if (!string_map_open(&chains->map, chains->index->whole, error) ||
        !order_strings(chains, error) || !member_states_new(&reading.kept, 2, sizeof *links, error))
        return false;
    chains->from = records_add_field(links, chains->sites);
    chains->to = records_add_field(links, chains->sites);
    chains->width = records_add_field(links, chains->sites);
    struct records *first = member_state(&reading.kept, 0),
                   *second = member_state(&reading.kept, 1);
    *first = *second = *links;
    bool ok = team_run(team, (unsigned)min_u64(team_members(team, chains->index->info.links), 2),
                       read_lists, &reading) &&
              records_append(first, second->bytes, second->count, error);
    *links = *first;
    records_free(second);
    memory_free(reading.kept.room.block);
    return ok;
}

void chains_free(struct chains *chains)
{
    string_map_free(&chains->map);
    records_free(&chains->order);
    records_free(&chains->links);
}
