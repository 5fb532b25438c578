// Runs, or rows, in the bytes that their symbols and lengths need.
#ifndef INPUT_RUN_ARRAY_H
#define INPUT_RUN_ARRAY_H

#include "base/records.h"

// It starts zeroed.
struct run_array {
    struct records records;
    struct field symbol, length;
};

SPECIALIZED r2z_run run_array_get(const struct run_array *array, uint64_t i)
{
    const uint8_t *record = record_at(&array->records, i);
    return (r2z_run){field_get(record, array->symbol), field_get(record, array->length)};
}

// There is room for it, and it fits the fields.
SPECIALIZED void run_array_put(struct run_array *array, uint64_t i, r2z_run run)
{
    uint8_t *record = record_at(&array->records, i);
    field_put(record, array->symbol, run.symbol);
    field_put(record, array->length, run.length);
}

// Makes room for `count` runs in all, and widens the fields until `largest` fits them.
bool run_array_reserve(struct run_array *array, uint64_t count, r2z_run largest,
                       struct error *error);

// Replaces run i, or with i equal to the count adds one.
SPECIALIZED bool run_array_set(struct run_array *array, uint64_t i, r2z_run run,
                               struct error *error)
{
    // Of the capacity, at most eight are spare.
    if (UNLIKELY(i + 8 >= array->records.capacity || run.symbol > array->symbol.mask ||
                 run.length > array->length.mask) &&
        !run_array_reserve(array, i + 1, run, error))
        return false;
    run_array_put(array, i, run);
    array->records.count += i == array->records.count;
    return true;
}

#endif
