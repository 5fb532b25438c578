// Lists the strings' starts, and makes the directory.
#include "index/string_map.h"

// So that few strings of unequal lengths still have blocks of their own.
enum { FEWEST_BLOCKS = 1 << 12 };

bool string_map_open(struct string_map *map, const r2z_index *index, struct error *error)
{
    uint64_t n = index->params.n, count = index->params.strings;
    *map = (struct string_map){.block_bits = bits_for(n / max_u64(count, FEWEST_BLOCKS))};
    map->start = records_add_field(&map->strings, n);
    map->moved = records_add_field(&map->strings, n);
    map->first = records_add_field(&map->directory, count);
    if (!records_allocate(&map->strings, count + 1, error) ||
        !records_allocate(&map->directory, ((n - 1) >> map->block_bits) + 1, error))
        return false;
    const struct packed *ends = index_array(index, SECTION_STRING_ENDS);
    for (uint64_t string = 0, block = 0; string < count; string++) {
        uint64_t end = string + 1 < count ? min_u64(packed_get(ends, string) + 1, n) : n;
        records_put(&map->strings, string + 1, map->start, end);
        for (; block << map->block_bits < end; block++)
            records_put(&map->directory, block, map->first, string);
    }
    return true;
}

void string_map_free(struct string_map *map)
{
    records_free(&map->strings);
    records_free(&map->directory);
}
