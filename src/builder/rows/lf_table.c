// Fills the table. Each thread takes a share of the rows, and passes over it twice: first for the
// rows' starts, and then, knowing where each symbol's images begin in that share, for the images.
#include "builder/rows/lf_table.h"

struct filling {
    struct lf_table *table;
    const struct run_array *rows;
    uint64_t sigma;
    unsigned members;
    struct tally {
        uint64_t start;        // of the share; at first its length
        struct place *cursors; // of each symbol's next image; at first its occurrences as `offset`
        uint64_t crowded;
    } * tallies;
};

static void count_share(void *context, unsigned member)
{
    const struct filling *filling = context;
    const struct run_array rows = *filling->rows;
    struct place *cursors = filling->tallies[member].cursors;
    struct share share = team_share(rows.records.count, member, filling->members);
    uint64_t length = 0;
    for (uint64_t i = share.first; i < share.end; i++) {
        r2z_run row = run_array_get(&rows, i);
        cursors[row.symbol].offset += row.length;
        length += row.length;
    }
    filling->tallies[member].start = length;
}

static void put_starts(void *context, unsigned member)
{
    const struct filling *filling = context;
    const struct run_array rows = *filling->rows;
    const struct lf_table table = *filling->table;
    struct share share = team_share(table.rows, member, filling->members);
    for (uint64_t i = share.first, start = filling->tallies[member].start; i < share.end; i++) {
        r2z_run row = run_array_get(&rows, i);
        field_put(record_at(&table.records, i), table.start, start);
        field_put(record_at(&table.records, i), table.symbol, row.symbol);
        start += row.length;
    }
}

static void put_images(void *context, unsigned member)
{
    const struct filling *filling = context;
    const struct lf_table table = *filling->table;
    struct place *cursors = filling->tallies[member].cursors;
    struct share share = team_share(table.rows, member, filling->members);
    uint64_t crowded = 0;
    for (uint64_t i = share.first; i < share.end; i++) {
        struct place *cursor = &cursors[lf_symbol(&table, i)];
        struct place image = lf_settle(&table, *cursor);
        crowded += image.row - cursor->row > LF_CROWDED ? image.row - cursor->row : 0;
        *cursor = (struct place){image.row, image.offset + lf_length(&table, i)};
        field_put(record_at(&table.records, i), table.to_row, image.row);
        field_put(record_at(&table.records, i), table.to_offset, image.offset);
    }
    filling->tallies[member].crowded = crowded;
}

static void place_shares(struct filling *filling)
{
    for (uint64_t member = 0, start = 0; member < filling->members; member++) {
        start += filling->tallies[member].start;
        filling->tallies[member].start = start - filling->tallies[member].start;
    }
}

static void place_cursors(struct filling *filling, uint64_t marker)
{
    struct lf_table *table = filling->table;
    struct place next = {0, 0};
    for (uint64_t symbol = 0; symbol < filling->sigma; symbol++) {
        next = lf_settle(table, next);
        if (symbol == marker)
            table->first_string = lf_start(table, next.row) + next.offset;
        for (unsigned member = 0; member < filling->members; member++) {
            struct place *cursor = &filling->tallies[member].cursors[symbol];
            uint64_t occurrences = cursor->offset;
            *cursor = next = lf_settle(table, next);
            next.offset += occurrences;
        }
    }
}

bool lf_table_build(struct lf_table *table, const struct run_array *rows,
                    const struct params *params, struct crew *crew)
{
    *table = (struct lf_table){.n = params->n,
                               .rows = rows->records.count,
                               .longest = min_u64(rows->length.mask, params->n)};
    table->start = records_add_field(&table->records, table->n);
    table->to_row = records_add_field(&table->records, table->rows);
    table->to_offset = records_add_field(&table->records, table->longest);
    table->symbol = records_add_field(&table->records, params->sigma - 1);
    table->head_lcp = records_add_field(&table->records, UINT8_MAX).offset;

    struct filling filling = {table, rows, params->sigma,
                              crew_members(crew, table->rows, params->sigma), NULL};
    filling.tallies = memory_new(filling.members, sizeof *filling.tallies, crew->error);
    uint64_t apart = params->sigma + LINE_PAIR / sizeof(struct place);
    struct place *cursors = memory_new(filling.members * apart, sizeof *cursors, crew->error);
    bool ok = filling.tallies != NULL && cursors != NULL &&
              records_allocate(&table->records, table->rows + LF_NEAR, crew->error);
    for (unsigned member = 0; ok && member < filling.members; member++)
        filling.tallies[member].cursors = cursors + member * apart;
    for (uint64_t row = table->rows; ok && row < table->records.count; row++)
        field_put(record_at(&table->records, row), table->start, table->n);
    ok = ok && team_run(&crew->team, filling.members, count_share, &filling);
    if (ok)
        place_shares(&filling);
    ok = ok && team_run(&crew->team, filling.members, put_starts, &filling);
    if (ok)
        place_cursors(&filling, params->marker);
    ok = ok && team_run(&crew->team, filling.members, put_images, &filling);
    for (unsigned member = 0; ok && member < filling.members; member++)
        table->crowded += filling.tallies[member].crowded;
    memory_free(filling.tallies);
    memory_free(cursors);
    return ok;
}
