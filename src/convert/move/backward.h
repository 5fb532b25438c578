// The matcher for an index under LF: backward search on the move table.
//
// The phrase's SA interval holds the walk's position. While it is wide it is kept as the places of
// its ends. Once it spans few rows it is kept as two distances from the walk, and a visit that
// leaves both inside the walk's row (the paper's case A) changes nothing.
#ifndef CONVERT_MOVE_BACKWARD_H
#define CONVERT_MOVE_BACKWARD_H

#include "convert/move/extension_cache.h"
#include "convert/open_close.h"

enum { NOT_FOLLOWED = 0 };

// A walked position in the interval, which proves that the phrase starts earlier too.
struct witness {
    uint64_t distance; // in S, from that occurrence to the phrase

    // Unless `offset` is NOT_FOLLOWED, it lies that far on `flank` of the walk.
    uint64_t offset;
    enum flank flank;

    // Most witnesses are replaced before their phrase ends, so the work on one is put off.
    enum {
        WITNESS_KNOWN,    // `distance` holds
        WITNESS_UNREAD,   // it was `row_end` of `row` at `time`, whose stamp has not been read
        WITNESS_UNSOUGHT, // a cached extension at `time`, in `row`, proved that there is one
    } state;
    uint64_t row, time;
    enum flank row_end; // open or close
};

struct backward {
    const r2z_index *index;
    const struct open_close *open_close;
    const struct extension_cache *cache;

    // How the interval is kept. All forms but the first are wide.
    enum {
        INTERVAL_NARROW, // as `span`
        INTERVAL_WHOLE,  // it holds every position
        INTERVAL_KEYED,  // as `key` alone
        INTERVAL_AIMED,  // as `key`, and as `ends` that are not yet settled
    } form;
    uint64_t span[2]; // the interval's positions on each flank of the walk
    struct interval_key key;
    struct place ends[2];
    struct witness witness;
};

// The caller has set the first three fields.
void backward_begin(struct backward *search);

bool backward_extend(struct backward *search, const struct visit *visit, uint64_t time);

// How far before the phrase it also starts.
uint64_t backward_distance(struct backward *search);

// The room that a visit needs on one flank for the search to have nothing to do.
static inline uint64_t backward_room(const struct backward *search, enum flank flank)
{
    return search->form == INTERVAL_NARROW ? search->span[flank] : MORE_THAN_ANY_ROOM;
}

// To be called before a visit is entered, which may overwrite a stamp that has not been read.
static inline void backward_protect(struct backward *search, struct visit visit)
{
    if (UNLIKELY(search->witness.row == visit.row) && search->witness.state == WITNESS_UNREAD &&
        open_close_widens(search->open_close, visit, search->witness.row_end, false))
        backward_distance(search);
}

// Backward search while the interval is wide, and is kept as the places of its ends.
enum wide_result {
    WIDE_FAILED,
    WIDE_EXTENDED,
    WIDE_TURNED_NARROW, // and it is yet to be extended
};

// One extension of a wide interval.
enum wide_result wide_extend(struct backward *search, const struct visit *visit, uint64_t time);

// One extension of a narrow interval that covers too many rows to stay narrow.
bool wide_turn_and_extend(struct backward *search, const struct visit *visit, uint64_t time);

// Finds the witness that the last extension left unsought.
void wide_seek_witness(struct backward *search);

#endif
