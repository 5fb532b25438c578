// Replaces symbols by their ranks.
#include "lf/lf_table.h"

#include "base/keys.h"

// Keys below this are ranked by a table, which spares nearly every input a sort.
enum { SMALL_KEYS = 512 };

struct shrinking {
    struct run_array array;
    uint64_t *keys, sigma;
    uint64_t moved; // the ranks that make way for the marker
    uint64_t small_ranks[SMALL_KEYS];
};

static uint64_t shrunk(const struct shrinking *self, uint64_t key)
{
    uint64_t rank = keys_rank(self->keys, self->sigma, key);
    return rank == self->moved ? 0 : rank + (rank < self->moved);
}

static void shrink_share(void *context, const struct member *member)
{
    const struct shrinking *self = context;
    const struct run_array array = self->array;
    struct range share = member_share(member, array.records.count);
    for (uint64_t i = share.first; i < share.end; i++) {
        uint8_t *run = record_at(&array.records, i);
        // A wider load would wait for the store before it.
        uint64_t key = load_le(run + array.symbol.offset, array.symbol.bytes);
        field_put(run, array.symbol, key < SMALL_KEYS ? self->small_ranks[key] : shrunk(self, key));
    }
}

uint64_t *alphabet_shrink(struct runs *runs, struct params *params, struct team *team)
{
    const struct run_array array = runs->array;
    uint64_t *keys = memory_new(array.records.count, sizeof *keys, team->error);
    if (keys == NULL)
        return NULL;
    bool seen[SMALL_KEYS] = {false};
    uint64_t sigma = 0;
    for (uint64_t i = 0; i < array.records.count; i++) {
        uint64_t key = run_array_get(&array, i).symbol;
        if (UNLIKELY(key >= SMALL_KEYS || !seen[key])) {
            keys[sigma++] = key;
            seen[key % SMALL_KEYS] |= key < SMALL_KEYS;
        }
    }
    sigma = keys_sort(keys, sigma);
    uint64_t marker = keys_rank(keys, sigma, runs->marker);
    uint64_t moved = runs->marker_by_value ? 0 : marker;
    struct shrinking self = {array, keys, sigma, .moved = moved};
    for (uint64_t rank = 0; rank < sigma && keys[rank] < SMALL_KEYS; rank++)
        self.small_ranks[keys[rank]] = shrunk(&self, keys[rank]);
    if (!team_run(team, team_members(team, array.records.count), shrink_share, &self)) {
        memory_free(keys);
        return NULL;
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
