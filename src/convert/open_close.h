// The paper's open/close arrays: for each row, its first and last walked position and their times.
//
// Both flanks count from the far end of the row, so 0 means unwalked and an update only raises
// them: open is the row's length minus the first offset, close is the last offset plus one.
#ifndef CONVERT_OPEN_CLOSE_H
#define CONVERT_OPEN_CLOSE_H

#include "index/rows.h"

// The two flanks of a position: above it lie the smaller ones, below it the larger.
enum flank { ABOVE, BELOW };

// A visit is a position of the walk: its row, and how many of that row's positions lie on each
// flank of it.
struct visit {
    uint64_t row;
    uint64_t room[2];
};

#define MORE_THAN_ANY_ROOM UINT64_MAX

// A stamp is a time plus one, as the index stores it, which leaves 0 for none.
enum { NO_STAMP = 0 };

struct open_close {
    uint8_t *values; // open and close of each row; read at every step, so kept apart and small
    size_t value_bytes;
    // The stamps set since the split. Where there is none, the split's own is read from the file.
    // So no stamp is ever copied.
    uint8_t *stamps;
    size_t stamp_bytes;
    struct packed split_stamps;
};

// Sets them up as they stand at a split. Free them even after a failure.
static inline bool open_close_load(struct open_close *open_close, const r2z_index *index,
                                   uint64_t split, struct error *error)
{
    const struct params *params = &index->params;
    const struct section *section = index_section(index, SECTION_OPEN_CLOSE, split);
    *open_close = (struct open_close){
        .value_bytes = params_open_close_bytes(params),
        .stamp_bytes = params->n <= UINT32_MAX && params->row_bytes == 8 ? 4 : 8,
        .split_stamps = index_view(index, SECTION_TIMES, split).array};
    if (!MEMORY_NEW(open_close->stamps, 2 * params->rows * open_close->stamp_bytes, error) ||
        !MEMORY_NEW(open_close->values, 2 * params->rows * open_close->value_bytes, error))
        return false;
    const uint8_t *stored = index->file.bytes + section->offset;
    memcpy(open_close->values, stored, (size_t)section->size);
    index_pass(index, stored, stored + section->size);
    return true;
}

static inline void open_close_free(struct open_close *open_close)
{
    memory_free(open_close->values, open_close->stamps);
}

// In the functions that take `compact`, a constant true promises params_compact().
SPECIALIZED uint8_t *open_close_address(const struct open_close *open_close, uint64_t row,
                                        bool compact)
{
    return open_close->values + 2 * row * (compact ? 2 : open_close->value_bytes);
}

// Open for ABOVE, close for BELOW.
SPECIALIZED uint64_t open_close_get(const struct open_close *open_close, uint64_t row,
                                    enum flank flank, bool compact)
{
    const uint8_t *at = open_close_address(open_close, row, compact);
    if (compact || open_close->value_bytes == 2)
        return load_le(at + 2 * (size_t)flank, 2);
    return open_close->value_bytes == 4 ? load_le(at + 4 * (size_t)flank, 4)
                                        : load_le(at + 8 * (size_t)flank, 8);
}

SPECIALIZED uint8_t *open_close_stamp_address(const struct open_close *open_close, uint64_t row,
                                              enum flank flank)
{
    return open_close->stamps + (2 * row + flank) * open_close->stamp_bytes;
}

static inline void open_close_request_stamp(const struct open_close *open_close, uint64_t row,
                                            enum flank flank)
{
    __builtin_prefetch(open_close_stamp_address(open_close, row, flank));
    if (open_close->split_stamps.count > 0)
        packed_prefetch(&open_close->split_stamps, 2 * row + flank);
}

static inline uint64_t open_close_stamp(const struct open_close *open_close, uint64_t row,
                                        enum flank flank)
{
    const uint8_t *at = open_close_stamp_address(open_close, row, flank);
    uint64_t stamp = open_close->stamp_bytes == 4 ? load_le(at, 4) : load_le(at, 8);
    if (stamp == NO_STAMP && open_close->split_stamps.count > 0)
        return packed_get(&open_close->split_stamps, 2 * row + flank);
    return stamp;
}

// Whether the visit lies further on that flank than every walked position of its row.
SPECIALIZED bool open_close_widens(const struct open_close *open_close, struct visit visit,
                                   enum flank flank, bool compact)
{
    return visit.room[!flank] >= open_close_get(open_close, visit.row, flank, compact);
}

SPECIALIZED void open_close_set(const struct open_close *open_close, struct visit visit,
                                enum flank flank, uint64_t stamp, bool compact)
{
    uint8_t *at = open_close_address(open_close, visit.row, compact);
    uint64_t value = visit.room[!flank] + 1;
    if (compact || open_close->value_bytes == 2)
        store_le(at + 2 * (size_t)flank, 2, value);
    else if (open_close->value_bytes == 4)
        store_le(at + 4 * (size_t)flank, 4, value);
    else
        store_le(at + 8 * (size_t)flank, 8, value);
    if (open_close->stamp_bytes == 4)
        store_le(open_close_stamp_address(open_close, visit.row, flank), 4, stamp);
    else
        store_le(open_close_stamp_address(open_close, visit.row, flank), 8, stamp);
}

// The paper's Lemma 4: from the arrays before this time to those after it.
SPECIALIZED void open_close_enter(const struct open_close *open_close, struct visit visit,
                                  uint64_t time, bool compact)
{
    if (open_close_widens(open_close, visit, ABOVE, compact))
        open_close_set(open_close, visit, ABOVE, time + 1, compact);
    if (open_close_widens(open_close, visit, BELOW, compact))
        open_close_set(open_close, visit, BELOW, time + 1, compact);
}

#endif
