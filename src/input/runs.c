// Collects runs and checks what holds for every BWT before it is walked.
#include "input/runs.h"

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

static bool lengthen(struct runs *runs, uint64_t length, struct error *error)
{
    if (length >= SYMBOLS_BOUND - runs->n)
        return FAIL(error, R2Z_LIMIT, NULL, "the run lengths overflow the limit of n < 2^48");
    runs->n += length;
    return true;
}

bool runs_add(struct runs *runs, uint64_t symbol, uint64_t length, struct error *error)
{
    if (length == 0)
        return FAIL(error, R2Z_DATA, NULL, "a run has length zero");
    if (!lengthen(runs, length, error))
        return false;
    uint64_t i = runs_count(runs);
    if (i > 0 && runs->last_symbol == symbol)
        length += runs_get(runs, --i).length;
    runs->last_symbol = symbol;
    return run_array_set(&runs->array, i, (r2z_run){symbol, length}, error);
}

bool runs_add_all(struct runs *runs, const r2z_run *more, size_t count, struct error *error)
{
    if (count == 0)
        return true;
    r2z_run bits = {0, 0};
    uint64_t total = 0;
    for (size_t i = 1; i < count; i++) {
        assert(more[i].length > 0 && more[i].symbol != more[i - 1].symbol);
        bits = (r2z_run){bits.symbol | more[i].symbol, bits.length | more[i].length};
        total += more[i].length;
    }
    if (!runs_add(runs, more->symbol, more->length, error) || !lengthen(runs, total, error) ||
        !run_array_reserve(&runs->array, runs_count(runs) + count, bits, error))
        return false;
    struct run_array array = runs->array;
    for (size_t i = 1; i < count; i++) {
        uint8_t *record = record_at(&array.records, array.records.count + i - 1);
        field_append(record, array.symbol, more[i].symbol);
        field_append(record, array.length, more[i].length);
    }
    runs->array.records.count += count - 1;
    runs->last_symbol = more[count - 1].symbol;
    return true;
}

bool runs_add_bytes(struct runs *runs, const uint8_t *bytes, size_t size, unsigned shift,
                    struct error *error)
{
    for (size_t first = 0, end = 0; first < size; first = end) {
        uint64_t eight = bytes[first] * UINT64_C(0x0101010101010101);
        while (end + 8 <= size && load_le(bytes + end, 8) == eight)
            end += 8;
        while (end < size && bytes[end] == bytes[first])
            end++;
        if (!runs_add(runs, (uint64_t)bytes[first] + shift, end - first, error))
            return false;
    }
    return true;
}

bool runs_name_keys(struct runs *runs, const char *letters, struct error *error)
{
    runs->values = memory_new(strlen(letters), sizeof *runs->values, error);
    for (size_t i = 0; runs->values != NULL && letters[i] != '\0'; i++)
        runs->values[i] = (uint8_t)letters[i];
    return runs->values != NULL;
}

void runs_mark_smallest(struct runs *runs)
{
    uint64_t smallest = UINT64_MAX;
    for (uint64_t i = 0; i < runs_count(runs); i++)
        smallest = min_u64(smallest, runs_get(runs, i).symbol);
    runs->marker = smallest;
}

struct marker_count runs_count_markers(const struct runs *runs)
{
    const struct run_array array = runs->array;
    struct marker_count count = {0, 0};
    for (uint64_t i = 0, marker = runs->marker; i < array.records.count; i++) {
        if (UNLIKELY(records_get(&array.records, i, array.symbol) == marker)) {
            count.runs++;
            count.positions += run_array_get(&array, i).length;
        }
    }
    return count;
}

bool runs_check(const struct runs *runs, struct error *error)
{
    if (runs->n == 0)
        return FAIL(error, R2Z_DATA, NULL,
                    "the BWT is empty; even that of an empty text holds a terminator");
    uint64_t markers = runs_count_markers(runs).positions;
    if (markers == 0)
        return FAIL(error, R2Z_DATA, NULL, "the BWT has no terminator or end marker");
    if (markers > 1 && !runs->collection)
        return FAIL_WITH(error, R2Z_CAUSE_COLLECTION, R2Z_DATA, NULL,
                         "the terminator (symbol %" PRIu64 ") occurs %" PRIu64
                         " times; read it as a collection if it is of many strings",
                         runs->marker, markers);
    return true;
}

void runs_free(struct runs *runs)
{
    records_free(&runs->array.records);
    memory_free(runs->values, runs->lengths);
    labels_free(&runs->labels);
    *runs = (struct runs){0};
}
