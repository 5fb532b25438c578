// The given strings of an index: where each lies, its name, and the file that it came from.
#ifndef INDEX_STRINGS_H
#define INDEX_STRINGS_H

#include "index/index.h"

struct string {
    uint64_t number;
    uint64_t start, length; // in the parse, without the end marker
    uint64_t time;          // of that start in the walk: twice as late with both strands
    const char *name;       // empty if it has none
    const char *file;       // empty if it is not known
    uint64_t input;         // that file's number, from 1; or 0
};

// The time at which a string of a checked index starts, or with the number of strings its n.
static inline uint64_t strings_time(const r2z_index *index, uint64_t number)
{
    uint64_t before = number << index->info.both_strands;
    if (before == 0 || !index->params.collection)
        return before * index->params.n;
    return packed_get(index_array(index, SECTION_STRING_ENDS), before - 1) + 1;
}

// Without its end marker.
static inline uint64_t strings_length(const r2z_index *index, uint64_t number)
{
    uint64_t times = strings_time(index, number + 1) - strings_time(index, number);
    return (times >> index->info.both_strands) - 1;
}

// The string that holds a time, which is among those in [low, high).
static inline uint64_t strings_find(const r2z_index *index, uint64_t time, uint64_t low,
                                    uint64_t high)
{
    while (high - low > 1) {
        uint64_t middle = low + (high - low) / 2;
        *(strings_time(index, middle) <= time ? &low : &high) = middle;
    }
    return low;
}

// Its number in the whole index.
static inline uint64_t strings_origin(const r2z_index *index, uint64_t number)
{
    return index_is_selection(index) ? index->chosen[number].number : number;
}

// Goes through the strings in order, and checks that the sections agree with each other.
struct string_reader {
    const r2z_index *index;
    uint64_t number, time;     // of the next string
    uint64_t name_at, file_at; // in their sections
    uint64_t input, left_in_file;
    const char *file;
    bool failed;
    struct error *error;
};

static inline bool strings_are_known(const r2z_index *index)
{
    return !index->params.collection || index_section(index, SECTION_STRING_ENDS, 0) != NULL;
}

static inline bool strings_are_named(const r2z_index *index)
{
    return index_section(index, SECTION_NAMES, 0) != NULL;
}

// Refuses an index whose strings are not known, and checks the checksums of their sections.
bool strings_check(const r2z_index *index, const r2z_monitor *monitor, struct error *error);

// Also reads them all, which proves that the sections agree.
bool strings_check_whole(const r2z_index *index, const r2z_monitor *monitor, struct error *error);

static inline struct string_reader strings_open(const r2z_index *index, struct error *error)
{
    return (struct string_reader){.index = index, .file = "", .error = error};
}

// False after the last string, or with `failed` set.
bool strings_next(struct string_reader *reader, struct string *string);

enum { NUMBER_BYTES = 24 };

// Its name, or else its number, written into `room`.
const char *string_label(const struct string *string, char room[NUMBER_BYTES]);

// Writes a name, escaped if `printable`.
bool string_write_name(struct sink *sink, const char *name, bool printable);

#endif
