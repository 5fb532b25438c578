// Arrays of records, whose fields take the whole bytes that their largest values need.
//
// Threads may write different fields or records at once, since no store touches a neighbour.
#ifndef BASE_RECORDS_H
#define BASE_RECORDS_H

#include "base/bits.h"
#include "base/memory.h"

// A little-endian number in a record.
struct field {
    size_t offset, bytes;
    uint64_t mask;
};

// It starts zeroed, and gets its fields before its room.
struct records {
    uint8_t *bytes;
    size_t size; // of a record
    uint64_t count;
    uint64_t capacity;
};

static inline struct field records_add_field(struct records *records, uint64_t largest)
{
    struct field field = {records->size, bytes_for(largest), low_mask(8 * bytes_for(largest))};
    records->size += field.bytes;
    return field;
}

// Gives it `count` zeroed records.
bool records_allocate(struct records *records, uint64_t count, struct error *error);

// Makes room for `count` records in all. It may move them, and does not zero the new ones.
bool records_reserve(struct records *records, uint64_t count, struct error *error);

// Adds copies of so many records.
bool records_append(struct records *records, const uint8_t *more, uint64_t count,
                    struct error *error);

// It keeps its fields, and may be used again.
void records_free(struct records *records);

SPECIALIZED uint8_t *record_at(const struct records *records, uint64_t i)
{
    return records->bytes + (size_t)i * records->size;
}

// Requests from memory, for writing, a record that may span two cache lines.
SPECIALIZED void record_request(const uint8_t *record, size_t size)
{
    __builtin_prefetch(record, 1);
    __builtin_prefetch(record + size - 1, 1);
}

// It loads eight bytes and drops the surplus, which another thread may be writing. That is
// harmless, but ThreadSanitizer cannot know it.
SPECIALIZED uint64_t field_get(const uint8_t *record, struct field field)
{
#ifdef __SANITIZE_THREAD__
    return load_le(record + field.offset, field.bytes);
#else
    return load_le(record + field.offset, 8) & field.mask;
#endif
}

// Two stores that may overlap cover any size from theirs to twice that.
SPECIALIZED void field_put(uint8_t *record, struct field field, uint64_t value)
{
    assert(value <= field.mask);
    uint8_t *at = record + field.offset;
    if (field.bytes >= 4) {
        store_le(at, 4, value);
        store_le(at + field.bytes - 4, 4, value >> 8 * (field.bytes - 4));
    } else if (field.bytes >= 2) {
        store_le(at, 2, value);
        at[field.bytes - 1] = (uint8_t)(value >> 8 * (field.bytes - 1));
    } else {
        *at = (uint8_t)value;
    }
}

// The same in one store, which spoils the next few bytes. It is for filling an array of one's own
// from start to end, field by field.
SPECIALIZED void field_append(uint8_t *record, struct field field, uint64_t value)
{
    assert(value <= field.mask);
    store_le(record + field.offset, 8, value);
}

SPECIALIZED uint64_t records_get(const struct records *records, uint64_t i, struct field field)
{
    return field_get(record_at(records, i), field);
}

SPECIALIZED void records_put(const struct records *records, uint64_t i, struct field field,
                             uint64_t value)
{
    field_put(record_at(records, i), field, value);
}

// memcpy, without a call for the usual sizes. The two records are one, or do not overlap.
SPECIALIZED void record_copy(uint8_t *to, const uint8_t *from, size_t size)
{
    if (size >= 8 && size <= 16) {
        uint64_t first = load_le(from, 8), last = load_le(from + size - 8, 8);
        store_le(to, 8, first);
        store_le(to + size - 8, 8, last);
    } else if (size >= 4 && size < 8) {
        uint64_t first = load_le(from, 4), last = load_le(from + size - 4, 4);
        store_le(to, 4, first);
        store_le(to + size - 4, 4, last);
    } else {
        memmove(to, from, size);
    }
}

// Where a field never falls: the first record from `from` on in which it is at least `value`, or
// else `count`. The time is logarithmic in the distance.
uint64_t records_seek(const struct records *records, struct field field, uint64_t from,
                      uint64_t value);

// The same where that is mostly one of the next few, which are told apart without a branch.
SPECIALIZED uint64_t records_seek_near(const struct records *records, struct field field,
                                       uint64_t from, uint64_t value)
{
    enum { NEAR = 4 };
    if (UNLIKELY(from + NEAR > records->count ||
                 records_get(records, from + NEAR - 1, field) < value))
        return records_seek(records, field, from, value);
    return from + (records_get(records, from, field) < value) +
           (records_get(records, from + 1, field) < value) +
           (records_get(records, from + 2, field) < value);
}

struct team;
struct stage;

// Sorts by a field, into rising order, in which equal keys keep theirs. No key is above `largest` <
// 2^63. It takes as much memory again as the records do.
bool records_sort(struct records *records, struct field key, uint64_t largest, struct team *team);

// The same on the calling thread, as a stage of its own.
bool records_sort_alone(struct records *records, struct field key, uint64_t largest,
                        struct stage stage);

#endif
