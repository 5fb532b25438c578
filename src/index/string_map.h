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

// For a whole index whose strings have been checked. Free the map even after a failure.
bool string_map_open(struct string_map *map, const r2z_index *index, struct error *error);
void string_map_free(struct string_map *map);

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

#endif
