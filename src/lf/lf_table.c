// Fills the table. Each thread takes a share of the rows, and passes over it twice: first for the
// rows' starts, and then, knowing where each symbol's images begin in that share, for the images.
#include "lf/lf_table.h"

// What a member knows of its share.
struct row_share {
    uint64_t start; // at first its length
    uint64_t crowded;
    struct place cursors[]; // of each symbol's next image; at first its occurrences as `offset`
};

struct filling {
    struct lf_table *table;
    const struct run_array *rows;
    bool folded; // each of the rows ends with its spare byte
    struct member_states shares;
};

static struct row_share *share_of(const struct filling *filling, unsigned member)
{
    return member_state(&filling->shares, member);
}

static void count_share(void *context, const struct member *member)
{
    const struct filling *filling = context;
    const struct run_array rows = *filling->rows;
    struct place *cursors = share_of(filling, member->number)->cursors;
    struct range share = member_share(member, rows.records.count);
    uint64_t length = 0;
    for (uint64_t i = share.first; i < share.end; i++) {
        r2z_run row = run_array_get(&rows, i);
        cursors[row.symbol].offset += row.length;
        length += row.length;
    }
    share_of(filling, member->number)->start = length;
}

static void put_starts(void *context, const struct member *member)
{
    const struct filling *filling = context;
    const struct run_array rows = *filling->rows;
    const struct lf_table table = *filling->table;
    const bool folded = filling->folded;
    struct range share = member_share(member, table.rows);
    for (uint64_t i = share.first, start = share_of(filling, member->number)->start; i < share.end;
         i++) {
        r2z_run row = run_array_get(&rows, i);
        records_put(&table.records, i, table.start, start);
        records_put(&table.records, i, table.symbol, row.symbol);
        if (folded)
            *lf_spare(&table, i) = record_at(&rows.records, i + 1)[-1];
        start += row.length;
    }
}

static void put_images(void *context, const struct member *member)
{
    const struct filling *filling = context;
    const struct lf_table table = *filling->table;
    struct place *cursors = share_of(filling, member->number)->cursors;
    struct range share = member_share(member, table.rows);
    uint64_t crowded = 0;
    for (uint64_t i = share.first; i < share.end; i++) {
        struct place *cursor = &cursors[lf_symbol(&table, i)];
        struct place image = lf_settle(&table, *cursor);
        crowded += image.row - cursor->row > LF_CROWDED ? image.row - cursor->row : 0;
        *cursor = (struct place){image.row, image.offset + lf_length(&table, i)};
        records_put(&table.records, i, table.to_row, image.row);
        records_put(&table.records, i, table.to_offset, image.offset);
    }
    share_of(filling, member->number)->crowded = crowded;
}

static void place_shares(const struct filling *filling, unsigned members)
{
    uint64_t start = 0;
    for (unsigned member = 0; member < members; member++) {
        start += share_of(filling, member)->start;
        share_of(filling, member)->start = start - share_of(filling, member)->start;
    }
}

static void place_cursors(const struct filling *filling, unsigned members,
                          const struct params *params)
{
    struct lf_table *table = filling->table;
    struct place next = {0, 0};
    for (uint64_t symbol = 0; symbol < params->sigma; symbol++) {
        if (symbol == params->marker)
            table->first_string = lf_start(table, next.row) + next.offset;
        for (unsigned member = 0; member < members; member++) {
            struct place *cursor = &share_of(filling, member)->cursors[symbol];
            uint64_t occurrences = cursor->offset;
            // Past the last occurrence there is no row to settle in. A part of a merge may lack the
            // greatest symbols altogether.
            *cursor = next = occurrences > 0 ? lf_settle(table, next) : next;
            next.offset += occurrences;
        }
    }
}

static bool fill(struct lf_table *table, const struct run_array *rows, bool folded,
                 const struct params *params, struct team *team)
{
    *table = (struct lf_table){.n = params->n,
                               .rows = rows->records.count,
                               .longest = min_u64(rows->length.mask, params->n)};
    table->start = records_add_field(&table->records, table->n);
    table->to_row = records_add_field(&table->records, table->rows);
    table->to_offset = records_add_field(&table->records, table->longest);
    table->symbol = records_add_field(&table->records, params->sigma - 1);
    table->spare = records_add_field(&table->records, UINT8_MAX).offset;

    struct filling filling = {table, rows, .folded = folded};
    unsigned members = team_members_with_tables(team, table->rows, params->sigma);
    bool ok = member_states_new(&filling.shares, members,
                                sizeof(struct row_share) + params->sigma * sizeof(struct place),
                                team->error) &&
              records_allocate(&table->records, table->rows + LF_NEAR, team->error);
    for (uint64_t row = table->rows; ok && row < table->records.count; row++)
        records_put(&table->records, row, table->start, table->n);
    ok = ok && team_run(team, members, count_share, &filling);
    if (ok)
        place_shares(&filling, members);
    ok = ok && team_run(team, members, put_starts, &filling);
    if (ok)
        place_cursors(&filling, members, params);
    ok = ok && team_run(team, members, put_images, &filling);
    for (unsigned member = 0; ok && member < members; member++)
        table->crowded += share_of(&filling, member)->crowded;
    memory_free(filling.shares.room.block);
    return ok;
}

bool lf_table_build(struct lf_table *table, const struct run_array *rows,
                    const struct params *params, struct team *team)
{
    return fill(table, rows, false, params, team);
}

static void fold_share(void *context, const struct member *member)
{
    const struct filling *filling = context;
    const struct lf_table table = *filling->table;
    struct run_array rows = *filling->rows;
    struct range share = member_share(member, table.rows);
    for (uint64_t i = share.first; i < share.end; i++) {
        run_array_put(&rows, i, (r2z_run){lf_symbol(&table, i), lf_length(&table, i)});
        record_at(&rows.records, i + 1)[-1] = *lf_spare(&table, i);
    }
}

bool lf_table_fold(struct lf_table *table, struct run_array *rows, struct team *team)
{
    *rows = (struct run_array){0};
    rows->symbol = records_add_field(&rows->records, table->symbol.mask);
    rows->length = records_add_field(&rows->records, table->longest);
    rows->records.size++;
    bool ok = records_allocate(&rows->records, table->rows, team->error) &&
              team_run(team, team_members(team, table->rows), fold_share,
                       &(struct filling){table, .rows = rows});
    records_free(&table->records);
    return ok;
}

bool lf_table_unfold(struct lf_table *table, struct run_array *rows, const struct params *params,
                     struct team *team)
{
    bool ok = fill(table, rows, true, params, team);
    records_free(&rows->records);
    return ok;
}
