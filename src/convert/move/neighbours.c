// Works out the walk's neighbours from the open/close arrays.
#include "convert/move/forward.h"

static uint64_t rank_of(const r2z_index *index, uint64_t row)
{
    return min_u64(packed_get(index_array(index, SECTION_L_RANK), row), index->params.rows - 1);
}

void neighbours_flush(struct neighbours *neighbours)
{
    for (unsigned i = 0; i < neighbours->waiting_count; i++)
        successor_set_add(&neighbours->walked, rank_of(neighbours->index, neighbours->waiting[i]));
    neighbours->waiting_count = 0;
}

// The walk was the outermost of its row, so its next neighbour is the image of the facing open
// or close of the nearest walked row in L order. Each loop waits for memory, for both flanks at
// once.
void neighbours_resolve(struct neighbours *neighbours, enum flank first, enum flank last)
{
    const r2z_index *index = neighbours->index;
    const struct open_close *open_close = neighbours->open_close;
    uint64_t found[2] = {NO_MEMBER, NO_MEMBER};
    for (enum flank flank = first; flank <= last; flank++)
        packed_prefetch(index_array(index, SECTION_L_RANK), neighbours->flanks[flank].from.row);
    neighbours_flush(neighbours);
    for (enum flank flank = first; flank <= last; flank++) {
        struct neighbour *neighbour = &neighbours->flanks[flank];
        if (!neighbour->noted)
            continue;
        found[flank] = (flank == ABOVE ? successor_set_before : successor_set_after)(
            &neighbours->walked, rank_of(index, neighbour->from.row));
        neighbour->noted = false;
        neighbour->exists = found[flank] != NO_MEMBER;
        packed_prefetch(index_array(index, SECTION_L_ORDER), neighbour->exists ? found[flank] : 0);
    }
    for (enum flank flank = first; flank <= last; flank++) {
        if (found[flank] == NO_MEMBER)
            continue;
        found[flank] = index_l_row(index, found[flank]);
        __builtin_prefetch(table_address(index_table(index), found[flank], false));
        __builtin_prefetch(open_close_address(open_close, found[flank], false));
        open_close_request_stamp(open_close, found[flank], !flank);
    }
    for (enum flank flank = first; flank <= last; flank++) {
        uint64_t row = found[flank];
        if (row == NO_MEMBER)
            continue;
        struct neighbour *neighbour = &neighbours->flanks[flank];
        uint64_t value = open_close_get(open_close, row, !flank, false);
        uint64_t offset =
            flank == ABOVE ? value - 1 : table_get(index_table(index), row).length - value;
        neighbour->place = table_aim(index_table(index), (struct place){row, offset}, false);
        neighbour->distance = neighbour->holds_from - open_close_stamp(open_close, row, !flank);
    }
}

struct source_candidate neighbours_candidate(const struct neighbours *neighbours, enum flank flank,
                                             uint64_t time)
{
    const struct neighbour *neighbour = &neighbours->flanks[flank];
    if (!neighbour->exists)
        return (struct source_candidate){.state = CANDIDATE_NONE};
    if (time == neighbour->holds_from)
        return (struct source_candidate){CANDIDATE_AIMED, .place = neighbour->place,
                                         .distance = neighbour->distance};
    // It has shared the walk's rows since the change, so the span is what it was then.
    const struct move_table *table = index_table(neighbours->index);
    uint64_t own = table_step(table, neighbour->from, false).offset;
    uint64_t other = table_settle(table, neighbour->place, false).offset;
    return (struct source_candidate){CANDIDATE_BESIDE,
                                     .span = flank == ABOVE ? own - other : other - own,
                                     .distance = neighbour->distance};
}

// The table is in F order, so the end markers' rows follow each other.
static uint64_t last_marker_row(const r2z_index *index)
{
    uint64_t low = 0;
    for (uint64_t high = index->params.rows; high - low > 1;) {
        uint64_t middle = (low + high) / 2;
        if (table_get(index_table(index), middle).symbol <= index->params.marker)
            low = middle;
        else
            high = middle;
    }
    return low;
}

bool neighbours_open(struct neighbours *neighbours, const r2z_index *index,
                     const struct open_close *open_close, uint64_t split, struct error *error)
{
    const struct params *params = &index->params;
    *neighbours = (struct neighbours){.index = index, .open_close = open_close};
    if (!successor_set_init(&neighbours->walked, params->rows, error))
        return false;
    if (split > 0) {
        for (uint64_t row = 0; row < params->rows; row++)
            if (open_close_get(open_close, row, ABOVE, false) > 0)
                successor_set_add(&neighbours->walked, rank_of(index, row));
        return true;
    }
    // The last end marker, whose image is the walk's start, counts as walked at time -1.
    uint64_t last = last_marker_row(index);
    for (enum flank flank = ABOVE; flank <= BELOW; flank++)
        open_close_set(open_close, (struct visit){last, {0, 0}}, flank, 0, false);
    successor_set_add(&neighbours->walked, rank_of(index, last));
    return true;
}
