// Adds the last gap's row, and lists the rows by symbol.
#include "combine/host_table.h"

// So many rows are looked at before the list is searched. They lie in the next few cache lines.
enum { NEAR_ROWS = 16 };

static bool list_rows(struct host_table *host, uint64_t sigma, struct error *error)
{
    const struct lf_table table = host->table;
    host->row = records_add_field(&host->by_symbol, table.rows);
    uint64_t *firsts = host->firsts = memory_new(sigma + 1, sizeof *firsts, error);
    if (firsts == NULL || !records_allocate(&host->by_symbol, table.rows, error))
        return false;
    for (uint64_t row = 0; row < table.rows; row++)
        firsts[lf_symbol(&table, row)]++;
    for (uint64_t symbol = 1; symbol <= sigma; symbol++)
        firsts[symbol] += firsts[symbol - 1];
    const struct records list = host->by_symbol;
    const struct field field = host->row;
    for (uint64_t row = table.rows; row-- > 0;)
        records_put(&list, --firsts[lf_symbol(&table, row)], field, row);
    return true;
}

bool host_table_build(struct host_table *host, struct run_array *runs, uint64_t n, uint64_t sigma,
                      struct team *team)
{
    struct params params = {.n = n + 1, .sigma = sigma + 1};
    bool ok = run_array_set(runs, runs->records.count, (r2z_run){sigma, 1}, team->error) &&
              lf_table_build(&host->table, runs, &params, team);
    records_free(&runs->records);
    return ok && uncrowd(&host->table, &params, team) && list_rows(host, params.sigma, team->error);
}

uint64_t host_next_row(const struct host_table *host, uint64_t row, uint64_t symbol)
{
    const struct lf_table *table = &host->table;
    for (uint64_t end = min_u64(row + NEAR_ROWS, table->rows); ++row < end;)
        if (lf_symbol(table, row) == symbol)
            return row;
    struct records own = host->by_symbol;
    own.count = host->firsts[symbol + 1];
    return records_get(&own, records_seek(&own, host->row, host->firsts[symbol], row), host->row);
}

void host_table_free(struct host_table *host)
{
    records_free(&host->table.records);
    records_free(&host->by_symbol);
    memory_free(host->firsts);
}
