// Proves an index true: it takes the rows and the builder's choices from the file, builds every
// section again, and compares.
#include "base/keys.h"
#include "builder/strings/strings.h"
#include "gauge.h"
#include "index/rows.h"
#include "index/strings.h"

struct verifier {
    const r2z_index *index;
    struct error *error;
};

static bool compare(void *context, enum section_id id, uint64_t split, const void *bytes,
                    size_t size)
{
    struct verifier *verifier = context;
    const struct section *section = index_section(verifier->index, id, split);
    return (section->size == size &&
            memcmp(verifier->index->file.bytes + section->offset, bytes, size) == 0) ||
           index_refuse(verifier->index, id, split, verifier->error);
}

struct row_reader {
    const struct params *params;
    struct builder *builder;
    struct params found;
    uint64_t marker_runs;
};

// Checks all that the builder's stages take for granted. It uses `values` to tick off symbols.
static bool take_row(void *context, r2z_run row)
{
    struct row_reader *reader = context;
    const struct params *params = reader->params;
    struct params *found = &reader->found;
    struct run_array *rows = &reader->builder->rows;
    uint64_t count = rows->records.count;
    bool is_marker = row.symbol == params->marker;
    if (row.symbol >= params->sigma || row.length == 0 || row.length > params->n - found->n ||
        (is_marker && row.length > 1 && params_has_table(params)) ||
        count == max_u64(params->rows, params->r))
        return false;
    found->n += row.length;
    bool starts_run = count == 0 || row.symbol != run_array_get(rows, count - 1).symbol;
    found->r += starts_run;
    reader->marker_runs += starts_run && is_marker;
    found->strings += is_marker ? row.length : 0;
    found->sigma += reader->builder->values[row.symbol]++ == 0;
    return run_array_set(rows, count, row, reader->builder->team.error);
}

static bool read_rows(const r2z_index *index, struct builder *builder, struct error *error)
{
    const struct params *params = &index->params;
    struct row_reader reader = {params, builder, {0}, 0};
    const struct params *found = &reader.found;
    if (!index_each_row(index, take_row, &reader))
        return index_refuse(index, index_rows_section(index), 0, error);
    if (found->n != params->n || found->r != params->r || found->strings != params->strings ||
        found->sigma != params->sigma)
        return FAIL(error, R2Z_DATA, NULL,
                    "damaged: section figures has false contents, or the rows that it counts do");
    uint64_t links = builder->link_count = found->r - reader.marker_runs + found->strings;
    footprint_check_rows(builder, params_has_table(params));
    return params_has_table(params) || balance_split_markers(&builder->rows, links, params, error);
}

// Two symbols with one value would make the parse too long. A terminator is 0 and is no symbol.
static bool read_values(const r2z_index *index, uint64_t *values, struct error *error)
{
    const struct params *params = &index->params;
    uint64_t count = 0;
    for (uint64_t symbol = 0; symbol < params->sigma; symbol++)
        if (params->collection || symbol != params->marker)
            values[count++] = index_value(index, symbol);
    if (keys_sort(values, count) != count || (!params->collection && index->info.marker != 0))
        return index_refuse(index, SECTION_SYMBOLS, 0, error);
    for (uint64_t symbol = 0; symbol < params->sigma; symbol++)
        values[symbol] = index_value(index, symbol);
    return true;
}

static bool check_pairs(const r2z_index *index, struct builder *builder)
{
    struct error *error = builder->team.error;
    if (!index->info.both_strands || pairs_check(builder))
        return true;
    if (error->status != R2Z_DATA)
        return false;
    error->status = R2Z_OK;
    return index_refuse(index, SECTION_STRANDS, 0, error);
}

static void rebuild(const r2z_index *index, const r2z_monitor *monitor, struct error *error)
{
    const struct emitter emitter = {compare, &(struct verifier){index, error}};
    struct builder builder = {0};
    team_open(&builder.team, threads_count(0, index->params.n), monitor, error);
    builder.params = index->params;
    builder.values = memory_new(index->params.sigma, sizeof *builder.values, error);
    builder.links = index->has_links;
    builder.prefer_move =
        index->has_links && index_links(index)->prefer_move && params_has_table(&index->params);
    uint64_t *times = memory_new(index->params.splits, sizeof *times, error);
    if (builder.values != NULL && times != NULL && read_rows(index, &builder, error) &&
        read_values(index, builder.values, error) && builder_prove(&builder)) {
        for (uint64_t i = 0; i < index->params.splits; i++)
            times[i] = index_split(index, i).time;
        if (!builder_is_bwt(&builder))
            index_refuse(index, index_rows_section(index), 0, error);
        else if (check_pairs(index, &builder) && builder_emit(&builder, times, &emitter) &&
                 strings_are_known(index) &&
                 (index_section(index, SECTION_STRING_ENDS, 0) == NULL ||
                  string_sections_emit_ends(&builder, &emitter)))
            strings_check_whole(index, NULL, error); // names cannot be proved, only counted
    }
    memory_free(times);
    builder_free(&builder);
}

r2z_status r2z_verify(const r2z_index *index, bool contents, const r2z_monitor *monitor,
                      r2z_error *error)
{
    index = index->whole;
    struct error failure = {.subject = index->file.name};
    struct gauge gauge;
    gauge_open(&gauge, monitor, &failure);

    if (check_whole_index(index, monitor, &failure) && contents)
        rebuild(index, &gauge.monitor, &failure);
    gauge_close(&gauge);
    return call_end(&failure, error);
}
