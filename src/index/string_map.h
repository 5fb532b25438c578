// Moves times with their strings, for a sweep that takes the strings in another order.
//
// Here each strand is a string, as in the walk. A link lies in one of them, and so does its image.
#ifndef INDEX_STRING_MAP_H
#define INDEX_STRING_MAP_H

#include "base/records.h"
#include "index/strings.h"

struct string_map {
    struct records strings; // and one more that starts at n
    struct field start;
    struct field moved;       // its start in the other order, which the caller puts
    struct records directory; // for each block of times, the string of its first
    struct field first;
    unsigned block_bits;
};

SPECIALIZED uint64_t string_map_start(const struct string_map *map, uint64_t string)
{
    return records_get(&map->strings, string, map->start);
}

SPECIALIZED uint64_t string_map_moved(const struct string_map *map, uint64_t string)
{
    return records_get(&map->strings, string, map->moved);
}

// The string of a time below n. Most blocks lie in one string, and the others are searched.
SPECIALIZED uint64_t string_map_find(const struct string_map *map, uint64_t time)
{
    uint64_t string = records_get(&map->directory, time >> map->block_bits, map->first);
    string += string_map_start(map, string + 1) <= time;
    if (UNLIKELY(string_map_start(map, string + 1) <= time))
        string = records_seek(&map->strings, map->start, string + 2, time + 1) - 1;
    return string;
}

// Moves the `width` times below `end`. False unless they lie in one string.
SPECIALIZED bool string_map_move(const struct string_map *map, uint64_t *end, uint64_t width)
{
    uint64_t string = string_map_find(map, *end - 1), offset = *end - string_map_start(map, string);
    *end = string_map_moved(map, string) + offset;
    return width <= offset;
}

// So that few strings of unequal lengths still have blocks of their own.
enum { FEWEST_BLOCKS = 1 << 12 };

// For a whole index whose strings have been checked. Free the map even after a failure.
static inline bool string_map_open(struct string_map *map, const r2z_index *index,
                                   struct error *error)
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

static inline void string_map_free(struct string_map *map)
{
    records_free(&map->strings);
    records_free(&map->directory);
}

#endif
