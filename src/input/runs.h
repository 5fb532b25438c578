// The run-length BWT in memory: what every reader yields and the builder takes.
#ifndef INPUT_RUNS_H
#define INPUT_RUNS_H

#include "format/header.h"
#include "input/labels.h"
#include "input/run_array.h"

// Symbols are keys, which sort by value. The marker sorts first, unless `marker_by_value`.
struct runs {
    struct run_array array; // maximal runs
    uint64_t last_symbol;   // that was added; reading it back at once would stall
    uint64_t n;
    uint64_t marker; // the key of the terminator, or of a collection's end marker
    bool marker_by_value;
    bool collection;
    bool as_given; // the parse is of the text or the sequences that they were made from
    enum { RUNS_FROM_BWT, RUNS_FROM_INDEX, RUNS_SORTED_HERE } origin;
    // What each key stands for in the parse. Null if keys stand for themselves; else it covers
    // every key in use.
    uint64_t *values;

    // If not null, the runs may be trusted, and these are their strings' lengths with the markers.
    uint64_t *lengths;
    struct labels labels;
    const char *advice; // for when the runs form no BWT; may be null
};

static inline uint64_t runs_count(const struct runs *runs)
{
    return runs->array.records.count;
}

static inline r2z_run runs_get(const struct runs *runs, uint64_t i)
{
    return run_array_get(&runs->array, i);
}

// Appends a run, merging it with an equal neighbour. Refuses length 0 and n past its limit.
bool runs_add(struct runs *runs, uint64_t symbol, uint64_t length, struct error *error);

// The same for runs of which no two neighbours have one symbol.
bool runs_add_all(struct runs *runs, const r2z_run *more, size_t count, struct error *error);

// Gathers runs for that call, which is three times as fast as adding them one by one. The caller
// fills the first two fields, zeroes the rest, and flushes it at the end.
struct run_batch {
    struct runs *runs;
    struct error *error;
    size_t held;
    r2z_run items[1024];
};

static inline bool run_batch_flush(struct run_batch *batch)
{
    size_t held = batch->held;
    batch->held = 0;
    return runs_add_all(batch->runs, batch->items, held, batch->error);
}

// The run's length is from 1 to 2^48.
SPECIALIZED bool run_batch_add(struct run_batch *batch, r2z_run run)
{
    size_t held = batch->held;
    if (held > 0 && batch->items[held - 1].symbol == run.symbol) {
        // A sum that is past the limit on n stays so, and does not overflow.
        batch->items[held - 1].length =
            min_u64(batch->items[held - 1].length + run.length, SYMBOLS_BOUND);
        return true;
    }
    if (UNLIKELY(held == sizeof batch->items / sizeof run) && !run_batch_flush(batch))
        return false;
    batch->items[batch->held++] = run;
    return true;
}

// Appends one position for each byte, whose key is the byte plus `shift`.
bool runs_add_bytes(struct runs *runs, const uint8_t *bytes, size_t size, unsigned shift,
                    struct error *error);

// Makes keys 0, 1, ... stand for the letters of a string.
bool runs_name_keys(struct runs *runs, const char *letters, struct error *error);

// Makes the smallest key the marker.
void runs_mark_smallest(struct runs *runs);

struct marker_count {
    uint64_t runs, positions;
};
struct marker_count runs_count_markers(const struct runs *runs);

// Refuses an empty BWT, one without its marker, and a single text with several.
bool runs_check(const struct runs *runs, struct error *error);

void runs_free(struct runs *runs);

#endif
