// Room for records, and the search among them.
#include "base/records.h"

// So that the last field can be loaded as eight bytes.
static uint64_t spare_records(const struct records *records)
{
    return divide_up(8, records->size);
}

bool records_allocate(struct records *records, uint64_t count, struct error *error)
{
    records->capacity = count + spare_records(records);
    records->bytes = memory_new(records->capacity, records->size, error);
    records->count = count;
    return records->bytes != NULL;
}

bool records_reserve(struct records *records, uint64_t count, struct error *error)
{
    return memory_grow(&records->bytes, &records->capacity, count + spare_records(records),
                       records->size, error);
}

bool records_append(struct records *records, const uint8_t *more, uint64_t count,
                    struct error *error)
{
    if (!records_reserve(records, records->count + count, error))
        return false;
    if (count > 0)
        memcpy(record_at(records, records->count), more, (size_t)count * records->size);
    records->count += count;
    return true;
}

void records_free(struct records *records)
{
    memory_free(records->bytes);
    *records = (struct records){.size = records->size};
}

uint64_t records_seek(const struct records *records, struct field field, uint64_t from,
                      uint64_t value)
{
    // The answer is at least `from`, and after the first loop at most `end`.
    uint64_t end = from;
    for (uint64_t leap = 1; end < records->count && records_get(records, end, field) < value;
         leap *= 2) {
        from = end + 1;
        end += leap;
    }
    for (end = min_u64(end, records->count); from < end;) {
        uint64_t middle = (from + end) / 2;
        bool before = records_get(records, middle, field) < value;
        from = before ? middle + 1 : from;
        end = before ? end : middle;
    }
    return from;
}
