// The BWT that an index holds, in the order of L: its rows, or its runs if it has no move table.
#ifndef INDEX_ROWS_H
#define INDEX_ROWS_H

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

#endif
