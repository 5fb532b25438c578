// An extension of backward search by one symbol: the narrow interval's here, and the wide one's in
// wide_interval.c.
#include "convert/move/backward.h"

#include "convert/move/query.h"

// A narrow interval turns wide when a flank covers more rows than this.
enum { MOST_SCANNED = 16 };

struct scan {
    uint64_t kept;  // positions with the visit's symbol
    bool ends_kept; // the furthest position is one of them
    bool too_far;
};

// Looks at the `span` positions on one flank of the walk.
SPECIALIZED struct scan scan_flank(const struct query *query, enum flank flank, uint64_t span)
{
    struct scan scan = {min_u64(span, query->visit->room[flank]), true, false};
    uint64_t row = query->visit->row;
    span -= scan.kept;
    for (unsigned scanned = 0; span > 0; scanned++) {
        row = row_beside(row, flank);
        if (UNLIKELY(scanned == MOST_SCANNED || row >= query->table->rows))
            return (struct scan){.too_far = true};
        struct move move = row_at(query, row);
        uint64_t covered = min_u64(span, move.length);
        scan.ends_kept = move.symbol == query->symbol;
        scan.kept += scan.ends_kept ? covered : 0;
        span -= covered;
    }
    return scan;
}

// Follows a scan_flank that was not too far.
SPECIALIZED bool find_beside(struct backward *search, const struct query *query, enum flank flank)
{
    uint64_t kept = min_u64(search->span[flank], query->visit->room[flank]);
    uint64_t span = search->span[flank] - kept;
    uint64_t row = row_beside(query->visit->row, flank);
    for (; span > 0 && row < query->table->rows; row = row_beside(row, flank)) {
        struct move move = row_at(query, row);
        uint64_t covered = min_u64(span, move.length);
        span -= covered;
        if (move.symbol != query->symbol)
            continue;
        // The row's walked position that is nearest to the walk is its depth-th from that end.
        uint64_t depth = move.length + 1 - open_close_at(query, row, !flank);
        if (depth <= covered)
            return take_witness(search, query, row, !flank, flank, kept + depth);
        kept += covered;
    }
    return false;
}

SPECIALIZED bool witness_survives(struct witness *witness, const struct query *query)
{
    if (witness->offset == NOT_FOLLOWED)
        return false;
    struct scan scan = witness->flank == ABOVE ? scan_flank(query, ABOVE, witness->offset)
                                               : scan_flank(query, BELOW, witness->offset);
    witness->offset = scan.kept;
    return scan.ends_kept;
}

uint64_t backward_distance(struct backward *search)
{
    struct witness *witness = &search->witness;
    if (witness->state == WITNESS_UNSOUGHT)
        wide_seek_witness(search);
    // A stamp is the time after the walk was there, so this is counted from the next step.
    if (witness->state == WITNESS_UNREAD)
        witness->distance = witness->time + 1 -
                            open_close_stamp(search->open_close, witness->row, witness->row_end);
    witness->state = WITNESS_KNOWN;
    return witness->distance;
}

SPECIALIZED bool extend_narrow(struct backward *search, const struct visit *visit, uint64_t time,
                               bool compact)
{
    const struct query here = query_at(search, visit, time, compact);
    const struct query *query = &here;
    if (query->symbol == query->index->params.marker)
        return false;
    if (search->span[ABOVE] <= visit->room[ABOVE] && search->span[BELOW] <= visit->room[BELOW]) {
        if (search->witness.state == WITNESS_UNSOUGHT)
            wide_seek_witness(search);
        return true;
    }
    struct scan above = scan_flank(query, ABOVE, search->span[ABOVE]);
    struct scan below = scan_flank(query, BELOW, search->span[BELOW]);
    if (UNLIKELY(above.too_far || below.too_far))
        return wide_turn_and_extend(search, visit, time);
    bool found = witness_survives(&search->witness, query) || find_in_own_row(search, query) ||
                 find_beside(search, query, ABOVE) || find_beside(search, query, BELOW);
    search->span[ABOVE] = above.kept;
    search->span[BELOW] = below.kept;
    return found;
}

bool backward_extend(struct backward *search, const struct visit *visit, uint64_t time)
{
    if (search->form != INTERVAL_NARROW) {
        enum wide_result result = wide_extend(search, visit, time);
        if (result != WIDE_TURNED_NARROW)
            return result == WIDE_EXTENDED;
    }
    return params_compact(&search->index->params) ? extend_narrow(search, visit, time, true)
                                                  : extend_narrow(search, visit, time, false);
}

void backward_begin(struct backward *search)
{
    search->form = INTERVAL_WHOLE;
    search->key = WHOLE_INTERVAL_KEY;
    search->witness = (struct witness){0};
}
