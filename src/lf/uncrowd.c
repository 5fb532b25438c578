// A crowded row is cut wherever its image has passed as many rows as lf_settle tells apart.
#include "lf/lf_table.h"

// The cuts are made only if so many rows in ten start in a crowded image. Each cut in a gate makes
// one more piece, and thousands of genomes, which have two in ten, lose more by that than they
// gain.
enum { WORTHWHILE_TENTHS = 3 };

struct cutting {
    const struct lf_table *table;
    struct run_array rows;
    uint64_t *firsts; // of each member's new rows; before those are written, their number
};

// Returns the number of parts. If `rows` has room, it puts them there from `first` on.
SPECIALIZED uint64_t cut_row(const struct lf_table *table, uint64_t row, struct run_array *rows,
                             uint64_t first)
{
    r2z_run rest = {lf_symbol(table, row), lf_length(table, row)};
    uint64_t parts = 0;
    if (UNLIKELY(rest.length > LF_CROWDED)) {
        struct place image = lf_aim(table, (struct place){row, 0});
        uint64_t at = lf_start(table, image.row) + image.offset, end = at + rest.length;
        bool crowded = lf_start(table, min_u64(image.row + LF_CROWDED + 1, table->rows)) < end;
        for (uint64_t next = image.row + LF_NEAR; crowded && lf_start(table, next) < end;
             next += LF_NEAR, parts++) {
            r2z_run part = {rest.symbol, lf_start(table, next) - at};
            if (rows->records.bytes != NULL)
                run_array_put(rows, first + parts, part);
            at += part.length;
        }
        rest.length = end - at;
    }
    if (rows->records.bytes != NULL)
        run_array_put(rows, first + parts, rest);
    return parts + 1;
}

static void cut_share(void *context, const struct member *member)
{
    struct cutting *cutting = context;
    const struct lf_table table = *cutting->table;
    struct run_array rows = cutting->rows;
    struct range share = member_share(member, table.rows);
    uint64_t next = cutting->firsts[member->number];
    for (uint64_t row = share.first; row < share.end; row++)
        next += cut_row(&table, row, &rows, next);
    cutting->firsts[member->number] = next;
}

bool uncrowd(struct lf_table *table, const struct params *params, struct team *team)
{
    if (table->crowded < table->rows * WORTHWHILE_TENTHS / 10 + 1)
        return true;
    struct cutting cutting = {.table = table};
    unsigned members = team_members(team, table->rows);
    cutting.rows.symbol = records_add_field(&cutting.rows.records, params->sigma - 1);
    cutting.rows.length = records_add_field(&cutting.rows.records, table->longest);
    bool ok = MEMORY_NEW(cutting.firsts, members, team->error) &&
              team_run(team, members, cut_share, &cutting);
    uint64_t rows = 0;
    for (unsigned member = 0; ok && member < members; member++) {
        rows += cutting.firsts[member];
        cutting.firsts[member] = rows - cutting.firsts[member];
    }
    ok = ok && records_allocate(&cutting.rows.records, rows, team->error) &&
         team_run(team, members, cut_share, &cutting);
    records_free(&table->records);
    ok = ok && lf_table_build(table, &cutting.rows, params, team);
    records_free(&cutting.rows.records);
    memory_free(cutting.firsts);
    return ok;
}
