// The builder's own move structure for LF, whatever the direction of the index.
//
// Unlike the index's move table it is not balanced. It holds each row's first position instead of
// its length, so a step that passes many rows can search for its own.
#ifndef LF_LF_TABLE_H
#define LF_LF_TABLE_H

#include "base/threads.h"
#include "index/move_table.h"
#include "input/runs.h"

// The paper's shrinking comes first: symbols become their ranks, and W keeps their values.
// Replaces each key of the runs by its rank. Sets sigma, marker and value_bits.
// Returns the value of each rank, which the caller frees.
uint64_t *alphabet_shrink(struct runs *runs, struct params *params, struct team *team);

// A step mostly ends in one of LF_NEAR rows. An image in which more than LF_CROWDED rows start is
// crowded.
enum { LF_NEAR = 3, LF_CROWDED = 6 };

struct lf_table {
    struct records records; // the rows in L order, and LF_NEAR more that start at n
    struct field start, to_row, to_offset, symbol;
    size_t spare; // the offset of a zeroed byte, which is left to the table's user
    uint64_t n, rows;
    uint64_t longest;      // no row is longer
    uint64_t crowded;      // about so many rows start in crowded images
    uint64_t first_string; // the position that the first end marker leads to; the others follow
};

// Free `records` even after a failure.
bool lf_table_build(struct lf_table *table, const struct run_array *rows,
                    const struct params *params, struct team *team);

// If many steps would have to search for their row, this builds the table again from shorter rows.
// It saves a seventh of the time on source code and on 16S genes.
bool uncrowd(struct lf_table *table, const struct params *params, struct team *team);

// A table that lies idle is *folded* into its rows and their spare bytes, which take a third of its
// memory. It keeps its figures. Each of the two frees what it starts from, and the caller frees the
// other's `records` even after a failure.
bool lf_table_fold(struct lf_table *table, struct run_array *rows, struct team *team);
bool lf_table_unfold(struct lf_table *table, struct run_array *rows, const struct params *params,
                     struct team *team);

static inline bool lf_table_is_folded(const struct lf_table *table)
{
    return table->records.bytes == NULL;
}

SPECIALIZED uint64_t lf_start(const struct lf_table *table, uint64_t row)
{
    return records_get(&table->records, row, table->start);
}

SPECIALIZED uint64_t lf_length(const struct lf_table *table, uint64_t row)
{
    return lf_start(table, row + 1) - lf_start(table, row);
}

SPECIALIZED uint64_t lf_symbol(const struct lf_table *table, uint64_t row)
{
    return records_get(&table->records, row, table->symbol);
}

SPECIALIZED uint8_t *lf_spare(const struct lf_table *table, uint64_t row)
{
    return record_at(&table->records, row) + table->spare;
}

// The image of a place. Its offset may lie past the end of its row, until it is settled.
SPECIALIZED struct place lf_aim(const struct lf_table *table, struct place place)
{
    const uint8_t *row = record_at(&table->records, place.row);
    return (struct place){field_get(row, table->to_row),
                          field_get(row, table->to_offset) + place.offset};
}

// Requests from memory what settling a place in this row mostly reads.
SPECIALIZED void lf_request(const struct lf_table *table, uint64_t row)
{
    __builtin_prefetch(record_at(&table->records, row));
    __builtin_prefetch(record_at(&table->records, row + 3) + 7);
}

// The same position as an offset inside its own row, which is the last that starts by it. That is
// nearly always one of three, which are told apart without a branch.
SPECIALIZED struct place lf_settle(const struct lf_table *table, struct place place)
{
    uint64_t position = lf_start(table, place.row) + place.offset;
    assert(position < table->n);
    uint64_t row = place.row + (lf_start(table, place.row + 1) <= position) +
                   (lf_start(table, place.row + 2) <= position);
    if (UNLIKELY(lf_start(table, place.row + 3) <= position)) {
        struct records records = table->records; // a copy, so that the table stays in registers
        row = records_seek(&records, table->start, row + 2, position + 1) - 1;
    }
    return (struct place){row, position - lf_start(table, row)};
}

#endif
