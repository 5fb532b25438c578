// Checks an index's payload.

#include "index/rows.h"

static bool count_down(uint64_t *left, uint64_t length)
{
    *left -= length;
    return length > 0 && *left < SYMBOLS_BOUND;
}

// The table's own order is quicker to read than that of L.
static bool rows_add_up(const r2z_index *index)
{
    uint64_t left = index->params.n;
    const struct move_table table = *index_table(index);
    for (uint64_t row = 0; row < table.rows; row++)
        if (!count_down(&left, table_get(&table, row).length))
            return false;
    return left == 0;
}

// No engine reads the runs, so their pages are let go.
static bool runs_add_up(const r2z_index *index)
{
    uint64_t left = index->params.n;
    const struct run_list *runs = &index->views[SECTION_RUNS].runs;
    r2z_run run;
    for (uint64_t bit = 0, from = 0; run_list_read(runs, &bit, &run); from = bit) {
        if (!count_down(&left, run.length))
            return false;
        index_pass(index, runs->bytes + from / 8, runs->bytes + bit / 8);
    }
    return left == 0;
}

bool check_index(const r2z_index *index, struct range splits, struct progress progress,
                 struct error *error)
{
    index = index->whole;
    for (uint64_t i = 0; i < index->file.count; i++) {
        const struct section *section = &index->file.sections[i];
        uint64_t split;
        enum section_id id = section_named(section->name, &split);
        bool skipped = id != SECTION_UNKNOWN && section_type(id)->each_split &&
                       (split < splits.first || split >= splits.end);
        if (!skipped && !container_check(&index->file, section, progress, error))
            return false;
    }
    // A false n would otherwise keep an engine walking in circles.
    return (params_has_table(&index->params) ? rows_add_up(index) : runs_add_up(index)) ||
           index_refuse(index, index_rows_section(index), 0, error);
}

bool check_section(const r2z_index *index, enum section_id id, const r2z_monitor *monitor,
                   struct error *error)
{
    struct stage stage = {monitor, "checking checksums", index->file.size, error};
    _Static_assert(SECTION_UNKNOWN <= 32, "each has a bit");
    _Atomic uint32_t *checked = &((r2z_index *)index->whole)->checked;
    const struct section *section = index_section(index, id, 0);
    if (section != NULL && !(*checked >> id & 1) &&
        !container_check(&index->file, section, stage_progress(&stage), error))
        return false;
    *checked |= UINT32_C(1) << id;
    return true;
}

bool check_whole_index(const r2z_index *index, const r2z_monitor *monitor, struct error *error)
{
    struct stage stage = {monitor, "checking checksums", index->file.size, error};
    return check_index(index, (struct range){0, index->params.splits}, stage_progress(&stage),
                       error);
}
