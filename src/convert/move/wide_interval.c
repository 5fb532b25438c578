// The extensions of a wide interval: its ends are trimmed to the symbol, and mapped.

#include "convert/move/query.h"
#include "index/rmq.h"

enum {
    NARROW_ROWS = 4,   // a wide interval turns narrow when its ends are this close
    END_SCAN = 32,     // rows tried for a symbol before a predecessor search
    WITNESS_SCAN = 24, // rows on each flank tried for a witness before the range minimum query
};

// The rank in F of an end's row, which takes a predecessor search.
struct f_rank {
    bool known;
    uint64_t value;
};

// The walk lies between the ends, unless the index is false.
static void bound_ends(struct place ends[2], uint64_t own)
{
    ends[ABOVE].row = min_u64(ends[ABOVE].row, own);
    ends[BELOW].row = max_u64(ends[BELOW].row, own);
}

static void turn_wide(struct backward *search, const struct query *query)
{
    const struct predecessor *starts = index_set(query->index, SECTION_L_STARTS);
    uint64_t here = predecessor_get(starts, query->visit->row) + query->visit->room[ABOVE];
    const uint64_t positions[] = {here - search->span[ABOVE], here + search->span[BELOW]};
    for (enum flank flank = ABOVE; flank <= BELOW; flank++) {
        uint64_t row = predecessor_find(starts, positions[flank]);
        search->ends[flank] = (struct place){row, positions[flank] - predecessor_get(starts, row)};
    }
    bound_ends(search->ends, query->visit->row);
}

// The positions from the walk to an end of the interval.
SPECIALIZED uint64_t span_to(const struct query *query, enum flank flank, struct place end)
{
    struct place here = {query->visit->row, query->visit->room[ABOVE]};
    struct place from = flank == ABOVE ? end : here;
    struct place to = flank == ABOVE ? here : end;
    uint64_t span = to.offset - from.offset;
    for (uint64_t row = from.row; row < to.row; row++)
        span += row_at(query, row).length;
    return span;
}

SPECIALIZED void turn_narrow(struct backward *search, const struct query *query,
                             const struct place ends[2])
{
    search->form = INTERVAL_NARROW;
    for (enum flank flank = ABOVE; flank <= BELOW; flank++)
        search->span[flank] = span_to(query, flank, ends[flank]);
}

// Moves an end of the interval inwards to the nearest position with the visit's symbol. There is
// one: the walk's own. `rank` is set if it had to be found.
SPECIALIZED struct place trim_end(const struct query *query, enum flank flank, struct place end,
                                  struct f_rank *rank)
{
    uint64_t row = end.row;
    uint64_t rows_between = flank == ABOVE ? query->visit->row - row : row - query->visit->row;
    uint64_t tries = min_u64(rows_between, END_SCAN);
    for (; tries > 0 && row_at(query, row).symbol != query->symbol; tries--)
        row = row_beside(row, !flank);
    if (row_at(query, row).symbol != query->symbol) {
        *rank = (struct f_rank){true,
                                index_f_rank(query->index, query->symbol, row) - (flank == BELOW)};
        row = index_f_row(query->index, query->symbol, rank->value);
    }
    if (row == end.row)
        return end;
    return (struct place){row, flank == ABOVE ? 0 : row_at(query, row).length - 1};
}

// Whether an end's row has a walked position on the inner flank of the end.
SPECIALIZED bool end_is_witness(const struct query *query, enum flank flank, struct place end)
{
    uint64_t outside = flank == ABOVE ? end.offset : row_at(query, end.row).length - 1 - end.offset;
    return open_close_at(query, end.row, !flank) > outside;
}

// In the next two the ends have the visit's symbol and lie in different rows.
SPECIALIZED bool own_row_is_witness(struct backward *search, const struct query *query,
                                    const struct place ends[2])
{
    uint64_t own = query->visit->row;
    for (enum flank flank = ABOVE; flank <= BELOW; flank++)
        if (own == ends[flank].row)
            return end_is_witness(query, flank, ends[flank]) &&
                   take_witness(search, query, own, !flank, flank, NOT_FOLLOWED);
    return open_close_at(query, own, ABOVE) > 0 &&
           take_witness(search, query, own, ABOVE, ABOVE, NOT_FOLLOWED);
}

// It leaves the walk's own row out, so it finds the same before and after that visit is entered.
SPECIALIZED bool find_in_wide(struct backward *search, const struct query *query,
                              const struct place ends[2], struct f_rank ranks[2])
{
    uint64_t own = query->visit->row;
    uint64_t first = ends[ABOVE].row + 1;
    uint64_t last = max_u64(ends[BELOW].row, first);
    uint64_t from = max_u64(first + WITNESS_SCAN, own) - WITNESS_SCAN;
    uint64_t to = min_u64(last, own + WITNESS_SCAN + 1);
    for (uint64_t row = from; row < to; row++)
        if ((int)(row_at(query, row).symbol == query->symbol) &
            (open_close_at(query, row, ABOVE) > 0) & (row != own))
            return take_witness(search, query, row, ABOVE, ABOVE, NOT_FOLLOWED);
    for (enum flank flank = ABOVE; flank <= BELOW; flank++)
        if (ends[flank].row != own && end_is_witness(query, flank, ends[flank]))
            return take_witness(search, query, ends[flank].row, !flank, flank, NOT_FOLLOWED);
    if (from == first && to == last)
        return false;

    const r2z_index *index = query->index;
    for (enum flank flank = ABOVE; flank <= BELOW; flank++)
        if (!ranks[flank].known || ranks[flank].value >= query->table->rows)
            ranks[flank].value = index_f_rank(index, query->symbol, ends[flank].row);
    uint64_t earliest =
        rmq_min(index_array(index, SECTION_EARLIEST), index_array(index, SECTION_RMQ),
                ranks[ABOVE].value + 1, ranks[BELOW].value);
    if (earliest < query->time)
        search->witness = (struct witness){.distance = query->time - earliest};
    return earliest < query->time;
}

// The places that the key names. A false index can make it any number.
SPECIALIZED void unpack_key(const struct move_table *table, struct interval_key key,
                            struct place ends[2])
{
    for (enum flank flank = ABOVE; flank <= BELOW; flank++) {
        ends[flank] = table_unpack_place(table, key.ends[flank]);
        ends[flank].row = min_u64(ends[flank].row, table->rows - 1);
    }
}

void wide_seek_witness(struct backward *search)
{
    struct visit visit = {.row = search->witness.row};
    struct query query = query_at(search, &visit, search->witness.time, false);
    struct place ends[2];
    unpack_key(query.table, search->key, ends);
    search->witness.state = WITNESS_KNOWN;
    find_in_wide(search, &query, ends, (struct f_rank[2]){{0}});
}

SPECIALIZED void extend_cached(struct backward *search, const struct query *query,
                               struct interval_key to)
{
    struct place ends[2];
    unpack_key(query->table, to, ends);
    search->key = to;
    search->form = INTERVAL_KEYED;
    __builtin_prefetch(extension_cache_slot(search->cache, to, 1));
    for (enum flank flank = ABOVE; flank <= BELOW; flank++)
        __builtin_prefetch(table_address(query->table, ends[flank].row, query->compact));
    if (!own_row_is_witness(search, query, ends))
        search->witness = (struct witness){
            .state = WITNESS_UNSOUGHT, .row = query->visit->row, .time = query->time};
}

// `slot`, if not null, is where the extension is cached.
SPECIALIZED bool extend_wide(struct backward *search, const struct query *query,
                             struct cached_extension *slot)
{
    struct f_rank ranks[2] = {{0}};
    const struct place ends[2] = {trim_end(query, ABOVE, search->ends[ABOVE], &ranks[ABOVE]),
                                  trim_end(query, BELOW, search->ends[BELOW], &ranks[BELOW])};
    if (ends[ABOVE].row == ends[BELOW].row) {
        // Only the walk's row is left, and the interval reaches one of its ends.
        turn_narrow(search, query, ends);
        return find_in_own_row(search, query);
    }
    struct interval_key key;
    for (enum flank flank = ABOVE; flank <= BELOW; flank++) {
        search->ends[flank] = table_aim(query->table, ends[flank], query->compact);
        key.ends[flank] = table_pack_place(query->table, ends[flank]);
    }
    __builtin_prefetch(extension_cache_slot(search->cache, key, 1));
    if (!own_row_is_witness(search, query, ends) && !find_in_wide(search, query, ends, ranks))
        return false;
    if (slot != NULL)
        *slot = (struct cached_extension){search->key, key};
    search->key = key;
    search->form = INTERVAL_AIMED;
    return true;
}

// Works out the interval's ends. Returns whether they are close enough for it to turn narrow.
SPECIALIZED bool settle_ends(struct backward *search, const struct query *query)
{
    struct place *ends = search->ends;
    if (search->form == INTERVAL_WHOLE) {
        uint64_t last = query->table->rows - 1;
        ends[ABOVE] = (struct place){0, 0};
        ends[BELOW] = (struct place){last, row_at(query, last).length - 1};
        return false;
    }
    if (search->form == INTERVAL_KEYED) {
        unpack_key(query->table, search->key, ends);
        for (enum flank flank = ABOVE; flank <= BELOW; flank++)
            ends[flank] = table_aim(query->table, ends[flank], query->compact);
    }
    for (enum flank flank = ABOVE; flank <= BELOW; flank++)
        ends[flank] = table_settle(query->table, ends[flank], query->compact);
    bound_ends(ends, query->visit->row);
    return ends[BELOW].row - ends[ABOVE].row <= NARROW_ROWS;
}

SPECIALIZED enum wide_result extend(struct backward *search, struct query query)
{
    if (query.symbol == query.index->params.marker)
        return WIDE_FAILED;
    struct cached_extension *slot = extension_cache_slot(search->cache, search->key, query.symbol);
    if (extension_cache_holds(slot, search->key)) {
        extend_cached(search, &query, slot->to);
        return WIDE_EXTENDED;
    }
    if (!settle_ends(search, &query))
        return extend_wide(search, &query, slot) ? WIDE_EXTENDED : WIDE_FAILED;
    turn_narrow(search, &query, search->ends);
    return WIDE_TURNED_NARROW;
}

enum wide_result wide_extend(struct backward *search, const struct visit *visit, uint64_t time)
{
    return params_compact(&search->index->params)
               ? extend(search, query_at(search, visit, time, true))
               : extend(search, query_at(search, visit, time, false));
}

bool wide_turn_and_extend(struct backward *search, const struct visit *visit, uint64_t time)
{
    struct query query = query_at(search, visit, time, false);
    turn_wide(search, &query);
    return extend_wide(search, &query, NULL);
}
