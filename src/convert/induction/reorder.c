// Moves both ends of each link. It changes sides if the lower end becomes the higher.
#include "convert/induction/passes.h"

#include "convert/induction/link_feed.h"

enum { LINKS_PER_REPORT = 1 << 16 };

static void place(const struct string_map *map, uint64_t first, uint64_t strands, uint64_t *time)
{
    for (uint64_t string = first; string < first + strands; string++) {
        records_put(&map->strings, string, map->moved, *time);
        *time += string_map_start(map, string + 1) - string_map_start(map, string);
    }
}

bool reorder_open(struct string_map *map, const r2z_index *selection, struct error *error)
{
    const r2z_index *whole = selection->whole;
    if (!string_map_open(map, whole, error))
        return false;
    uint64_t strands = 1 + whole->info.both_strands, time = 0;
    for (uint64_t i = 0; i < selection->info.strings; i++)
        place(map, strands * strings_origin(selection, i), strands, &time);
    // Of the strings that have been placed, only the first starts at 0.
    for (uint64_t i = 0; i < whole->info.strings; i++)
        if (string_map_moved(map, strands * i) == 0 && i != strings_origin(selection, 0))
            place(map, strands * i, strands, &time);
    return true;
}

bool reorder_links(const struct string_map *given, const r2z_index *index, struct far_bands *far,
                   struct progress progress, struct error *error)
{
    const struct string_map map = *given;
    bool forward = params_forward(&index->params);
    for (unsigned side = LEAVING; side <= ARRIVING; side++) {
        struct link_reader reader = links_open_list(index_links(index), side);
        for (uint64_t passed = reader.bit; reader.left > 0;) {
            struct link link;
            if (UNLIKELY(!links_read(&reader, &link) ||
                         !string_map_move(&map, &link.end, link.width) ||
                         !string_map_move(&map, &link.other, link.width)))
                return index_refuse(index, SECTION_LINKS, 0, error);
            bool swaps = link.other > link.end;
            link = (struct link){max_u64(link.end, link.other), min_u64(link.end, link.other),
                                 link.width, link.lcp};
            band_store(far_bands_add(far, (word)link.end, side ^ swaps, BAND_BYTES),
                       link_band(link, forward));
            if (reader.left % LINKS_PER_REPORT > 0)
                continue;
            index_pass(index, reader.bytes + passed / 8, reader.bytes + reader.bit / 8);
            passed = reader.bit;
            if (!progress_report(progress, 0))
                return false;
        }
    }
    return true;
}
