// Backward search on the move table, and the search for a walked position in its interval.
#include "convert/backward.h"

#include "index/minima.h"

enum {
    NARROW_ROWS = 4,   // a wide interval turns narrow when its ends are this close
    MOST_SCANNED = 16, // a narrow one turns wide when a side covers more rows
    END_SCAN = 32,     // rows tried for a symbol before a predecessor search
    WITNESS_SCAN = 24, // rows on each side tried for a witness before the range minimum query
};

// What one step knows.
struct query {
    const r2z_index *index;
    const struct moves *moves;
    const struct extents *extents;
    const struct step *step;
    uint64_t symbol, time;
    bool compact;
};

SPECIALIZED struct move row_at(const struct query *query, uint64_t row)
{
    return moves_read(query->moves, row, query->compact);
}

SPECIALIZED uint64_t reach_at(const struct query *query, uint64_t row, enum side side)
{
    return extents_reach(query->extents, row, side, query->compact);
}

// Adding it moves one row to that side. Going off the top gives a row past the end.
SPECIALIZED uint64_t stride(enum side side)
{
    return side == ABOVE ? UINT64_MAX : 1;
}

// In a narrow interval it is worth following the witness from step to step; else `gap` is 0.
SPECIALIZED bool take_witness(struct backward *search, const struct query *query, uint64_t row,
                              enum side extent, enum side side, uint64_t gap)
{
    search->witness = (struct witness){
        .gap = gap, .side = side, .row = row + 1, .time = query->time, .extent = extent};
    extents_request_stamp(query->extents, row, extent);
    return true;
}

struct scan {
    uint64_t kept;  // positions with the step's symbol
    bool ends_kept; // the furthest position is one of them
    bool too_far;
};

// Looks at the `span` positions to one side of the walk.
SPECIALIZED struct scan scan_side(const struct query *query, enum side side, uint64_t span)
{
    struct scan scan = {min_u64(span, query->step->room[side]), true, false};
    uint64_t row = query->step->row;
    span -= scan.kept;
    for (unsigned scanned = 0; span > 0; scanned++) {
        row += stride(side);
        if (UNLIKELY(scanned == MOST_SCANNED || row >= query->moves->rows))
            return (struct scan){.too_far = true};
        struct move move = row_at(query, row);
        uint64_t covered = min_u64(span, move.length);
        scan.ends_kept = move.symbol == query->symbol;
        scan.kept += scan.ends_kept ? covered : 0;
        span -= covered;
    }
    return scan;
}

// The interval reaches an end of the walk's row, so if it holds any walked position of the row, it
// holds the first or the last.
SPECIALIZED bool find_in_own_row(struct backward *search, const struct query *query)
{
    const struct step *step = query->step;
    for (enum side extent = ABOVE; extent <= BELOW; extent++) {
        uint64_t reach = reach_at(query, step->row, extent);
        uint64_t own = step->room[!extent] + 1;
        enum side side = reach > own ? extent : !extent;
        uint64_t gap = reach > own ? reach - own : own - reach;
        if (reach > 0 && gap <= search->span[side])
            return take_witness(search, query, step->row, extent, side, gap);
    }
    return false;
}

// Follows a scan_side that was not too far.
SPECIALIZED bool find_beside(struct backward *search, const struct query *query, enum side side)
{
    uint64_t kept = min_u64(search->span[side], query->step->room[side]);
    uint64_t span = search->span[side] - kept;
    uint64_t row = query->step->row + stride(side);
    for (; span > 0 && row < query->moves->rows; row += stride(side)) {
        struct move move = row_at(query, row);
        uint64_t covered = min_u64(span, move.length);
        span -= covered;
        if (move.symbol != query->symbol)
            continue;
        // The row's walked position that is nearest to the walk is its depth-th from that end.
        uint64_t depth = move.length + 1 - reach_at(query, row, !side);
        if (depth <= covered)
            return take_witness(search, query, row, !side, side, kept + depth);
        kept += covered;
    }
    return false;
}

SPECIALIZED bool witness_survives(struct witness *witness, const struct query *query)
{
    if (witness->gap == 0)
        return false;
    struct scan scan = witness->side == ABOVE ? scan_side(query, ABOVE, witness->gap)
                                              : scan_side(query, BELOW, witness->gap);
    witness->gap = scan.kept;
    return scan.ends_kept;
}

// The walk lies between the ends, unless the index is false.
static inline void bound_ends(struct place ends[2], uint64_t own)
{
    ends[ABOVE].row = min_u64(ends[ABOVE].row, own);
    ends[BELOW].row = max_u64(ends[BELOW].row, own);
}

static void turn_wide(struct backward *search, const struct query *query)
{
    const struct sorted *starts = &query->index->l_starts;
    uint64_t here = sorted_get(starts, query->step->row) + query->step->room[ABOVE];
    const uint64_t positions[] = {here - search->span[ABOVE], here + search->span[BELOW]};
    for (enum side side = ABOVE; side <= BELOW; side++) {
        uint64_t row = sorted_find(starts, positions[side]);
        search->ends[side] = (struct place){row, positions[side] - sorted_get(starts, row)};
        search->span[side] = UINT64_MAX;
    }
    bound_ends(search->ends, query->step->row);
}

// The positions from the walk to an end of the interval.
SPECIALIZED uint64_t span_to(const struct query *query, enum side side, struct place end)
{
    struct place here = {query->step->row, query->step->room[ABOVE]};
    struct place from = side == ABOVE ? end : here;
    struct place to = side == ABOVE ? here : end;
    uint64_t span = to.offset - from.offset;
    for (uint64_t row = from.row; row < to.row; row++)
        span += row_at(query, row).length;
    return span;
}

// Moves an end of the interval inwards to the nearest position with the step's symbol. There is
// one: the walk's own. `rank` becomes the row's rank in F, if that had to be found.
SPECIALIZED struct place trim_end(const struct query *query, enum side side, struct place end,
                                  uint64_t *rank)
{
    uint64_t row = end.row;
    uint64_t rows_between = side == ABOVE ? query->step->row - row : row - query->step->row;
    uint64_t tries = min_u64(rows_between, END_SCAN);
    for (; tries > 0 && row_at(query, row).symbol != query->symbol; tries--)
        row -= stride(side);
    if (row_at(query, row).symbol != query->symbol) {
        *rank = index_f_rank(query->index, query->symbol, row) - (side == BELOW);
        row = index_f_row(query->index, query->symbol, *rank);
    }
    if (row == end.row)
        return end;
    return (struct place){row, side == ABOVE ? 0 : row_at(query, row).length - 1};
}

// Whether an end's row has a walked position on the inner side of the end.
SPECIALIZED bool end_is_witness(const struct query *query, enum side side, struct place end)
{
    uint64_t outside = side == ABOVE ? end.offset : row_at(query, end.row).length - 1 - end.offset;
    return reach_at(query, end.row, !side) > outside;
}

// In the next two the ends have the step's symbol and lie in different rows.
SPECIALIZED bool own_row_is_witness(struct backward *search, const struct query *query,
                                    const struct place ends[2])
{
    uint64_t own = query->step->row;
    for (enum side side = ABOVE; side <= BELOW; side++)
        if (own == ends[side].row)
            return end_is_witness(query, side, ends[side]) &&
                   take_witness(search, query, own, !side, side, 0);
    return reach_at(query, own, ABOVE) > 0 && take_witness(search, query, own, ABOVE, ABOVE, 0);
}

// It leaves the walk's own row out, so it finds the same before and after that step is entered.
// `ranks` may be UINT64_MAX.
SPECIALIZED bool find_in_wide(struct backward *search, const struct query *query,
                              const struct place ends[2], uint64_t ranks[2])
{
    uint64_t own = query->step->row;
    uint64_t first = ends[ABOVE].row + 1;
    uint64_t last = max_u64(ends[BELOW].row, first);
    uint64_t from = max_u64(first + WITNESS_SCAN, own) - WITNESS_SCAN;
    uint64_t to = min_u64(last, own + WITNESS_SCAN + 1);
    for (uint64_t row = from; row < to; row++)
        if ((row_at(query, row).symbol == query->symbol) & (reach_at(query, row, ABOVE) > 0) &
            (row != own))
            return take_witness(search, query, row, ABOVE, ABOVE, 0);
    for (enum side side = ABOVE; side <= BELOW; side++)
        if (ends[side].row != own && end_is_witness(query, side, ends[side]))
            return take_witness(search, query, ends[side].row, !side, side, 0);
    if (from == first && to == last)
        return false;

    const r2z_index *index = query->index;
    for (enum side side = ABOVE; side <= BELOW; side++)
        if (ranks[side] >= query->moves->rows)
            ranks[side] = index_f_rank(index, query->symbol, ends[side].row);
    uint64_t earliest =
        minima_query(&index->earliest, &index->minima, ranks[ABOVE] + 1, ranks[BELOW]);
    if (earliest < query->time)
        search->witness = (struct witness){.distance = query->time - earliest};
    return earliest < query->time;
}

// The places that the key names. A false index can make it any number.
SPECIALIZED void unpack_key(const struct moves *moves, struct memo_key key, struct place ends[2])
{
    for (enum side side = ABOVE; side <= BELOW; side++) {
        ends[side] = moves_unpack_place(moves, key.ends[side]);
        ends[side].row = min_u64(ends[side].row, moves->rows - 1);
    }
}

// For the step before this one.
static void seek_witness(struct backward *search)
{
    const struct moves *moves = &search->index->moves;
    struct step step = {.row = search->witness.unsought - 1};
    struct query query = {
        search->index,        moves, search->extents, &step, moves_get(moves, step.row).symbol,
        search->witness.time, false};
    struct place ends[2];
    unpack_key(moves, search->key, ends);
    search->witness.unsought = 0;
    find_in_wide(search, &query, ends, (uint64_t[]){UINT64_MAX, UINT64_MAX});
}

uint64_t backward_distance(struct backward *search)
{
    struct witness *witness = &search->witness;
    if (witness->unsought > 0)
        seek_witness(search);
    if (witness->row > 0)
        witness->distance =
            witness->time + 1 - extents_stamp(search->extents, witness->row - 1, witness->extent);
    witness->row = 0;
    return witness->distance;
}

SPECIALIZED bool extend_remembered(struct backward *search, const struct query *query,
                                   struct memo_key to)
{
    struct place ends[2];
    unpack_key(query->moves, to, ends);
    search->key = to;
    search->known = ENDS_KEYED;
    __builtin_prefetch(memo_slot(search->memo, to, 1));
    for (enum side side = ABOVE; side <= BELOW; side++)
        __builtin_prefetch(moves_address(query->moves, ends[side].row, query->compact));
    if (!own_row_is_witness(search, query, ends))
        search->witness = (struct witness){.unsought = query->step->row + 1, .time = query->time};
    return true;
}

// `slot`, if not null, is where the step is remembered.
SPECIALIZED bool extend_wide(struct backward *search, const struct query *query,
                             struct memo_entry *slot)
{
    uint64_t ranks[2] = {UINT64_MAX, UINT64_MAX};
    const struct place ends[2] = {trim_end(query, ABOVE, search->ends[ABOVE], &ranks[ABOVE]),
                                  trim_end(query, BELOW, search->ends[BELOW], &ranks[BELOW])};
    if (ends[ABOVE].row == ends[BELOW].row) {
        // Only the walk's row is left, and the interval reaches one of its ends.
        for (enum side side = ABOVE; side <= BELOW; side++)
            search->span[side] = span_to(query, side, ends[side]);
        return find_in_own_row(search, query);
    }
    struct memo_key key;
    for (enum side side = ABOVE; side <= BELOW; side++) {
        search->ends[side] = moves_aim(query->moves, ends[side], query->compact);
        key.ends[side] = moves_pack_place(query->moves, ends[side]);
    }
    __builtin_prefetch(memo_slot(search->memo, key, 1));
    if (!own_row_is_witness(search, query, ends) && !find_in_wide(search, query, ends, ranks))
        return false;
    if (slot != NULL)
        *slot = (struct memo_entry){search->key, key};
    search->key = key;
    search->known = ENDS_AIMED;
    return true;
}

// Works out the interval's ends. Returns whether they are close enough for it to turn narrow.
SPECIALIZED bool settle_ends(struct backward *search, const struct query *query)
{
    struct place *ends = search->ends;
    if (search->known == ENDS_WHOLE) {
        uint64_t last = query->moves->rows - 1;
        ends[ABOVE] = (struct place){0, 0};
        ends[BELOW] = (struct place){last, row_at(query, last).length - 1};
        return false;
    }
    if (search->known == ENDS_KEYED) {
        unpack_key(query->moves, search->key, ends);
        for (enum side side = ABOVE; side <= BELOW; side++)
            ends[side] = moves_aim(query->moves, ends[side], query->compact);
    }
    for (enum side side = ABOVE; side <= BELOW; side++)
        ends[side] = moves_settle(query->moves, ends[side], query->compact);
    bound_ends(ends, query->step->row);
    return ends[BELOW].row - ends[ABOVE].row <= NARROW_ROWS;
}

SPECIALIZED bool extend(struct backward *search, struct query *query)
{
    const struct step *step = query->step;
    query->symbol = row_at(query, step->row).symbol;
    if (query->symbol == query->index->figures.marker)
        return false;
    if (search->span[ABOVE] == UINT64_MAX) {
        struct memo_entry *slot = memo_slot(search->memo, search->key, query->symbol);
        if (memo_holds(slot, search->key))
            return extend_remembered(search, query, slot->to);
        if (!settle_ends(search, query))
            return extend_wide(search, query, slot);
        for (enum side side = ABOVE; side <= BELOW; side++)
            search->span[side] = span_to(query, side, search->ends[side]);
    }
    if (search->span[ABOVE] <= step->room[ABOVE] && search->span[BELOW] <= step->room[BELOW]) {
        if (search->witness.unsought > 0)
            seek_witness(search);
        return true;
    }
    struct scan above = scan_side(query, ABOVE, search->span[ABOVE]);
    struct scan below = scan_side(query, BELOW, search->span[BELOW]);
    if (UNLIKELY(above.too_far || below.too_far)) {
        turn_wide(search, query);
        return extend_wide(search, query, NULL);
    }
    bool found = witness_survives(&search->witness, query) || find_in_own_row(search, query) ||
                 find_beside(search, query, ABOVE) || find_beside(search, query, BELOW);
    search->span[ABOVE] = above.kept;
    search->span[BELOW] = below.kept;
    return found;
}

bool backward_extend(struct backward *search, const struct step *step, uint64_t time)
{
    const r2z_index *index = search->index;
    if (figures_compact(&index->figures))
        return extend(search,
                      &(struct query){index, &index->moves, search->extents, step, 0, time, true});
    return extend(search,
                  &(struct query){index, &index->moves, search->extents, step, 0, time, false});
}

void backward_begin(struct backward *search)
{
    search->span[ABOVE] = search->span[BELOW] = UINT64_MAX;
    search->key = (struct memo_key){{UINT64_MAX, 0}};
    search->known = ENDS_WHOLE;
    search->witness = (struct witness){0};
}
