// The matcher for an index under LF: backward search on the move table.
//
// The phrase's SA interval holds the walk's position. While it is wide it is kept as the places of
// its ends. Once it spans few rows it is kept as two distances from the walk, and a visit that
// leaves both inside the walk's row (the paper's case A) changes nothing.
#ifndef CONVERT_MOVE_BACKWARD_H
#define CONVERT_MOVE_BACKWARD_H

#include "convert/open_close.h"

// Caches wide extensions of backward search that succeeded. Phrases start alike far more often than
// not, and such an extension costs several waits for memory. A hit also proves that the longer
// phrase has occurred before.

// Larger tables hit more often, but then wait for memory themselves.
enum { EXTENSION_CACHE_BITS = 14 };

// An interval, as the packed places that its ends were mapped from. They always differ.
struct interval_key {
    uint64_t ends[2];
};

// Stands for the interval of all positions, which was mapped from nothing.
#define WHOLE_INTERVAL_KEY ((struct interval_key){{UINT64_MAX, 0}})

struct cached_extension {
    struct interval_key from, to;
};

struct extension_cache {
    struct cached_extension *entries;
    uint64_t mask;
    void *memory;
};

static inline bool extension_cache_open(struct extension_cache *cache, const struct params *params,
                                        struct error *error)
{
    cache->mask = low_mask((unsigned)min_u64(params_row_bits(params), EXTENSION_CACHE_BITS));
    struct aligned room =
        memory_new_aligned(cache->mask + 1, sizeof *cache->entries, sizeof *cache->entries, error);
    cache->entries = room.items;
    cache->memory = room.block;
    return room.block != NULL;
}

// Each symbol of one interval has a slot of its own, so no entry stores its symbol. Null for a
// symbol that is too large for that.
static inline struct cached_extension *
extension_cache_slot(const struct extension_cache *cache, struct interval_key from, uint64_t symbol)
{
    uint64_t hash = (from.ends[0] * UINT64_C(0xff51afd7ed558ccd) + from.ends[1]) * MIXER;
    return symbol > cache->mask ? NULL : &cache->entries[((hash >> 40) + symbol) & cache->mask];
}

static inline bool extension_cache_holds(const struct cached_extension *slot,
                                         struct interval_key from)
{
    return slot != NULL && slot->from.ends[0] == from.ends[0] && slot->from.ends[1] == from.ends[1];
}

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
