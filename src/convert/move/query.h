// What one extension of backward search knows, and what its narrow and wide forms share.
#ifndef CONVERT_MOVE_QUERY_H
#define CONVERT_MOVE_QUERY_H

#include "convert/move/backward.h"

struct query {
    const r2z_index *index;
    const struct move_table *table;
    const struct open_close *open_close;
    const struct visit *visit;
    uint64_t symbol, time;
    bool compact;
};

SPECIALIZED struct query query_at(const struct backward *search, const struct visit *visit,
                                  uint64_t time, bool compact)
{
    const struct move_table *table = index_table(search->index);
    return (struct query){search->index,
                          table,
                          search->open_close,
                          visit,
                          table_read(table, visit->row, compact).symbol,
                          time,
                          compact};
}

SPECIALIZED struct move row_at(const struct query *query, uint64_t row)
{
    return table_read(query->table, row, query->compact);
}

SPECIALIZED uint64_t open_close_at(const struct query *query, uint64_t row, enum flank flank)
{
    return open_close_get(query->open_close, row, flank, query->compact);
}

// The next row on that flank. Going off the top gives a row past the end.
SPECIALIZED uint64_t row_beside(uint64_t row, enum flank flank)
{
    return flank == ABOVE ? row - 1 : row + 1;
}

// In a narrow interval it is worth following the witness from step to step.
SPECIALIZED bool take_witness(struct backward *search, const struct query *query, uint64_t row,
                              enum flank row_end, enum flank flank, uint64_t offset)
{
    search->witness = (struct witness){.offset = offset,
                                       .flank = flank,
                                       .state = WITNESS_UNREAD,
                                       .row = row,
                                       .time = query->time,
                                       .row_end = row_end};
    open_close_request_stamp(query->open_close, row, row_end);
    return true;
}

// The interval reaches an end of the walk's row, so if it holds any walked position of the row, it
// holds the first or the last.
SPECIALIZED bool find_in_own_row(struct backward *search, const struct query *query)
{
    const struct visit *visit = query->visit;
    for (enum flank row_end = ABOVE; row_end <= BELOW; row_end++) {
        uint64_t walked = open_close_at(query, visit->row, row_end);
        uint64_t own = visit->room[!row_end] + 1;
        enum flank flank = walked > own ? row_end : !row_end;
        uint64_t offset = walked > own ? walked - own : own - walked;
        if (walked > 0 && offset <= search->span[flank])
            return take_witness(search, query, visit->row, row_end, flank, offset);
    }
    return false;
}

#endif
