// Makes parts, and gives two of them one alphabet.
#include "combine/bwt_part.h"

#include "index/rows.h"
#include "lf/lf_table.h"

bool bwt_part_from_runs(struct bwt_part *part, struct runs *runs, struct team *team)
{
    struct params params = {0};
    uint64_t *values = alphabet_shrink(runs, &params, team);
    // That array has room for a symbol in each run.
    part->values =
        values != NULL ? memory_copy(values, params.sigma, sizeof *values, team->error) : NULL;
    memory_free(values);
    part->runs = runs->array;
    part->sigma = params.sigma;
    part->n = runs->n;
    runs->array = (struct run_array){0};
    return part->values != NULL;
}

void bwt_part_to_runs(struct bwt_part *part, struct runs *runs)
{
    runs->array = part->runs;
    runs->values = part->values;
    runs->n = part->n;
    *part = (struct bwt_part){0};
}

struct row_copier {
    const struct params *params;
    uint64_t *occurrences;
    uint64_t left; // of the positions
    struct run_batch batch;
};

static bool copy_row(void *context, r2z_run row)
{
    struct row_copier *self = context;
    if (row.symbol >= self->params->sigma || row.length == 0 || row.length > self->left)
        return false;
    self->left -= row.length;
    self->occurrences[row.symbol] += row.length;
    return run_batch_add(&self->batch, row);
}

bool bwt_part_from_index(struct bwt_part *part, const r2z_index *index, struct error *error)
{
    const struct params *params = &index->params;
    *part = (struct bwt_part){
        .sigma = params->sigma, .n = params->n, .strings = params->strings, .longest = params->n};
    // The values' room first counts the symbols.
    part->values = memory_new(params->sigma, sizeof *part->values, error);
    struct runs runs = {0};
    struct row_copier self = {params, part->values, params->n, {&runs, .error = error}};
    bool ok = part->values != NULL && index_each_row(index, copy_row, &self) &&
              run_batch_flush(&self.batch) && self.left == 0 && runs_count(&runs) == params->r &&
              part->values[params->marker] == params->strings;
    part->runs = runs.array;
    for (uint64_t symbol = 0; ok && symbol < params->sigma; symbol++) {
        ok = part->values[symbol] > 0;
        part->values[symbol] = index_value(index, symbol);
    }
    return ok || index_refuse(index, index_rows_section(index), 0, error);
}

void bwt_part_free(struct bwt_part *part)
{
    records_free(&part->runs.records);
    memory_free(part->values);
    *part = (struct bwt_part){0};
}

// The part's symbols are among these, in the same order.
static bool adopt_alphabet(struct bwt_part *part, const uint64_t *values, uint64_t sigma,
                           struct error *error)
{
    uint64_t *ranks = part->values;
    part->values = memory_copy(values, sigma, sizeof *values, error);
    bool ok = part->values != NULL &&
              run_array_reserve(&part->runs, part->runs.records.count, (r2z_run){sigma, 1}, error);
    ranks[0] = 0;
    for (uint64_t old = 1, rank = 1; ok && old < part->sigma; ranks[old++] = rank)
        while (values[rank] != ranks[old])
            rank++;
    const struct run_array runs = part->runs;
    for (uint64_t i = 0; ok && sigma > part->sigma && i < runs.records.count; i++)
        records_put(&runs.records, i, runs.symbol, ranks[run_array_get(&runs, i).symbol]);
    part->sigma = sigma;
    memory_free(ranks);
    return ok;
}

bool bwt_parts_align(struct bwt_part *first, struct bwt_part *second, struct error *error)
{
    uint64_t *values = memory_new(first->sigma + second->sigma, sizeof *values, error), sigma = 1;
    if (values == NULL)
        return false;
    values[0] = first->values[0];
    for (uint64_t i = 1, j = 1; i < first->sigma || j < second->sigma; sigma++) {
        bool from_first =
            j == second->sigma || (i < first->sigma && first->values[i] <= second->values[j]);
        values[sigma] = from_first ? first->values[i++] : second->values[j];
        j += j < second->sigma && second->values[j] == values[sigma];
    }
    bool ok =
        adopt_alphabet(first, values, sigma, error) && adopt_alphabet(second, values, sigma, error);
    memory_free(values);
    return ok;
}
