// Replaces symbols by their ranks.
#include "builder/rows/alphabet.h"

#include "base/keys.h"
#include "base/memory.h"

// Keys below this are ranked by a table, which spares nearly every input a sort.
enum { SMALL_KEYS = 512 };

uint64_t *alphabet_shrink(struct runs *runs, struct params *params, struct error *error)
{
    const struct run_array array = runs->array;
    uint64_t *keys = memory_new(array.records.count, sizeof *keys, error);
    if (keys == NULL)
        return NULL;
    bool seen[SMALL_KEYS] = {false};
    uint64_t sigma = 0;
    for (uint64_t i = 0; i < array.records.count; i++) {
        uint64_t key = run_array_get(&array, i).symbol;
        if (key >= SMALL_KEYS || !seen[key])
            keys[sigma++] = key;
        if (key < SMALL_KEYS)
            seen[key] = true;
    }
    sigma = keys_sort(keys, sigma);
    uint64_t small_ranks[SMALL_KEYS] = {0};
    for (uint64_t rank = 0; rank < sigma && keys[rank] < SMALL_KEYS; rank++)
        small_ranks[keys[rank]] = rank;

    uint64_t marker = keys_rank(keys, sigma, runs->marker);
    uint64_t moved = runs->marker_by_value ? 0 : marker; // the ranks that make way for the marker
    for (uint64_t i = 0; i < array.records.count; i++) {
        uint8_t *run = record_at(&array.records, i);
        uint64_t key = field_get(run, array.symbol);
        uint64_t rank = key < SMALL_KEYS ? small_ranks[key] : keys_rank(keys, sigma, key);
        field_put(run, array.symbol, rank == moved ? 0 : rank + (rank < moved));
    }
    memmove(keys + 1, keys, (size_t)moved * sizeof *keys);
    params->sigma = sigma;
    params->marker = marker - moved;
    keys[params->marker] = runs->marker;
    for (uint64_t rank = 0; rank < sigma; rank++) {
        if (rank == params->marker && !runs->collection)
            keys[rank] = 0;
        else if (runs->values != NULL)
            keys[rank] = runs->values[keys[rank]];
        params->value_bits = max_u64(params->value_bits, bits_for(keys[rank]));
    }
    return keys;
}
