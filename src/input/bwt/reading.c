// Applies a reading to the runs of a file's bytes.
#include "input/bwt/reading.h"

#include "base/bits.h"

// What the reading keeps of a run that starts at position `at`.
static uint64_t kept(const struct reading *reading, const struct runs *file, r2z_run run,
                     uint64_t at)
{
    if (reading->skipped != NULL && run.symbol != 0 &&
        strchr(reading->skipped, (int)run.symbol) != NULL)
        return 0;
    uint64_t first = max_u64(at, reading->front);
    uint64_t end = min_u64(at + run.length, file->n - reading->back);
    return first < end ? end - first : 0;
}

void reading_count(const struct reading *reading, const struct runs *file, uint64_t counts[256])
{
    memset(counts, 0, 256 * sizeof *counts);
    for (uint64_t i = 0, at = 0; i < runs_count(file); at += runs_get(file, i++).length)
        counts[runs_get(file, i).symbol] += kept(reading, file, runs_get(file, i), at);
}

bool reading_apply(const struct reading *reading, const struct runs *file, struct runs *runs,
                   struct error *error)
{
    static const char letters[] = "$ACGTN";
    bool ranked = reading->sorting == SORTING_ROPEBWT;
    runs->collection = file->collection;
    runs->marker = ranked ? 0 : reading->marker;
    runs->marker_by_value = reading->sorting == SORTING_BY_VALUE;
    bool ok = runs_reserve(runs, runs_count(file), error) &&
              (!ranked || runs_name_keys(runs, letters, error));
    for (uint64_t i = 0, at = 0; ok && i < runs_count(file); at += runs_get(file, i++).length) {
        uint64_t byte = runs_get(file, i).symbol;
        uint64_t length = kept(reading, file, runs_get(file, i), at);
        if (length > 0)
            ok = runs_add(runs, ranked ? (uint64_t)(strchr(letters, (int)byte) - letters) : byte,
                          length, error);
    }
    return ok;
}
