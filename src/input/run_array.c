// Grows an array of runs, in length or in width.
#include "input/run_array.h"

bool run_array_reserve(struct run_array *array, uint64_t count, r2z_run largest,
                       struct error *error)
{
    struct run_array wider = {.records.count = array->records.count};
    wider.symbol = records_add_field(&wider.records, largest.symbol | array->symbol.mask);
    wider.length = records_add_field(&wider.records, largest.length | array->length.mask);
    if (wider.records.size == array->records.size)
        return records_reserve(&array->records, count, error);
    if (!records_reserve(&wider.records, max_u64(count, array->records.capacity), error))
        return false;
    for (uint64_t i = 0; i < wider.records.count; i++)
        run_array_put(&wider, i, run_array_get(array, i));
    records_free(&array->records);
    *array = wider;
    return true;
}
