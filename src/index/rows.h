// The BWT that an index holds, in the order of L: its rows, or its runs if it has no move table.
#ifndef INDEX_ROWS_H
#define INDEX_ROWS_H

#include <sys/mman.h>

#include "index/index.h"

static inline enum section_id index_rows_section(const r2z_index *index)
{
    return params_has_table(&index->params) ? SECTION_MOVES : SECTION_RUNS;
}

// The symbols are ranks, and nothing is checked. False if `take` was, which ends it.
static inline bool index_each_row(const r2z_index *index, bool (*take)(void *context, r2z_run row),
                                  void *context)
{
    bool ok = true;
    for (uint64_t rank = 0; ok && rank < index->params.rows; rank++) {
        struct move move = table_get(index_table(index), index_l_row(index, rank));
        ok = take(context, (r2z_run){move.symbol, move.length});
    }
    r2z_run run;
    for (uint64_t bit = 0; ok && run_list_read(&index->views[SECTION_RUNS].runs, &bit, &run);)
        ok = take(context, run);
    return ok;
}

// Keeps the parts of an index that are read once out of the resident memory.

// A multiple of the page size, and the most that one fault commonly maps.
enum { PASSED_BYTES = 2 << 20 };

// A reader has gone from `from` to `to`. This lets go of the blocks of that size whose ends it has
// passed.
//
// They stay readable for every thread: the mapping is never written to, so the next read faults the
// same bytes in from the file, which for a pipe is its copy. Memory without a file is left alone.
static inline void index_pass(const r2z_index *index, const uint8_t *from, const uint8_t *to)
{
    const struct container *file = &index->file;
    size_t first = (size_t)(from - file->bytes) / PASSED_BYTES * PASSED_BYTES;
    size_t end = (size_t)(to - file->bytes) / PASSED_BYTES * PASSED_BYTES;
    if (file->descriptor >= 0 && first < end)
        (void)madvise((void *)(file->bytes + first), end - first, MADV_DONTNEED);
}

#endif
