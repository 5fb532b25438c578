// Undoes the turns, carrying the outermost positions of each band whose passes are over.
#include "builder/induction/passes.h"

// As in `struct walked`.
struct walked_band {
    word length, width;
    word first, first_time;
    word end, last_time;
};

struct pass {
    word band, offset, time;
};

// Adds passes that are over, of which these are the outermost. Nothing, unless `any`.
SPECIALIZED void widen(struct walked_band *band, bool any, word first, word first_time, word end,
                       word last_time)
{
    bool lower = any & ((band->end == 0) | (first < band->first));
    bool higher = any & (end > band->end);
    band->first ^= word_if(lower, band->first ^ first);
    band->first_time ^= word_if(lower, band->first_time ^ first_time);
    band->end ^= word_if(higher, band->end ^ end);
    band->last_time ^= word_if(higher, band->last_time ^ last_time);
}

static void add_pass(struct walked_band *band, word offset, word time)
{
    widen(band, true, offset, time, offset + 1, time);
}

// One turn, as it has been undone.
struct undone {
    struct undo undo;
    struct laps laps;
    struct parts parts;
    word base;
};

// The pass that is under way goes through the loser. Some of its parts are over, and one is under
// way in its place.
static void follow(struct pass *pass, const struct undone *turn, word until, uint8_t *bands)
{
    const struct parts *parts = &turn->parts;
    struct walked_band loser, winner;
    STORED_GET(loser, bands, turn->undo.loser);
    STORED_GET(winner, bands, turn->undo.winner);
    word own_time = pass->time + parts->own_start, laps_time = pass->time + parts->laps_start;
    if (own_time + parts->own_length <= until)
        add_pass(&loser, pass->offset, own_time);
    word over =
        min_word((until - min_word(laps_time, until)) / parts->lap_length, turn->laps.count);
    word base = turn->base + pass->offset;
    if (over > 0) {
        add_pass(&winner, lap_offset(turn->laps, 0, base, parts->winner_first), laps_time);
        add_pass(&winner, lap_offset(turn->laps, over - 1, base, parts->winner_first),
                 laps_time + (over - 1) * parts->lap_length);
    }
    pass->time = own_time;
    if (laps_time <= until && over < turn->laps.count)
        *pass = (struct pass){turn->undo.winner,
                              lap_offset(turn->laps, over, base, parts->winner_first),
                              laps_time + over * parts->lap_length};
    STORED_PUT(bands, turn->undo.loser, loser);
    STORED_PUT(bands, turn->undo.winner, winner);
}

// Each pass that is over leaves one in the loser, and one in the winner for each lap. The highest
// offsets are those of the lap next to the loser's own tower, and the lowest of the furthest.
SPECIALIZED struct undone undo_walked(const struct rewind *rewind, size_t i, struct laps laps,
                                      bool forward, uint8_t *bands)
{
    struct undo undo = rewind_take(rewind, i, bands, STORED(struct walked_band));
    struct walked_band loser, winner;
    STORED_GET(loser, bands, undo.loser);
    STORED_GET(winner, bands, undo.winner);
    struct parts parts = undo_lengths(undo, laps.count, forward, &loser.length, &winner.length);
    word base = undo_widths(rewind, i, loser.width, &winner.width);
    word between = parts.span - parts.lap_length;
    widen(&winner, loser.end > 0, loser.first + base - (laps.count - 1) * laps.period,
          loser.first_time + parts.laps_start + word_if(!parts.winner_first, between),
          loser.end + base,
          loser.last_time + parts.laps_start + word_if(parts.winner_first, between));
    loser.first_time += parts.own_start;
    loser.last_time += parts.own_start;
    STORED_PUT(bands, undo.loser, loser);
    STORED_PUT(bands, undo.winner, winner);
    return (struct undone){undo, laps, parts, base};
}

bool walked_find(const struct induction *induction, uint64_t until, struct walked *walked,
                 struct team *team)
{
    const struct turns *turns = &((const struct worded_induction *)induction)->turns;
    *walked = (struct walked){.records.size = STORED(struct walked_band),
                              .first = STORED_FIELD(struct walked_band, first),
                              .end = STORED_FIELD(struct walked_band, end),
                              .first_time = STORED_FIELD(struct walked_band, first_time),
                              .last_time = STORED_FIELD(struct walked_band, last_time),
                              .under_way = until < turns->n};
    if (!records_allocate(&walked->records, turns->pieces, team->error))
        return false;
    uint8_t *bands = walked->records.bytes;
    struct pass pass = {.band = turns->pieces}; // which never loses
    for (word string = 0, time = 0; string < turns->strings; string++) {
        struct tower root = turns->roots[string];
        struct walked_band band = {.length = root.length, .width = 1};
        if (time + root.length <= until)
            add_pass(&band, 0, time);
        else if (time <= until)
            pass = (struct pass){root.band, 0, time};
        STORED_PUT(bands, root.band, band);
        time += root.length;
    }
    const bool forward = turns->forward;
    struct rewind rewind;
    rewind_start(&rewind, turns, "placing the splits", team);
    for (size_t count; (count = rewind_next(&rewind, bands, walked->records.size)) > 0;) {
        const struct laps laps = rewind.laps;
        for (size_t i = 0; i < count; i++) {
            struct undone turn = undo_walked(&rewind, i, laps, forward, bands);
            if (UNLIKELY(turn.undo.loser == pass.band)) {
                struct undone copy = turn; // so that the usual turn stays in registers
                follow(&pass, &copy, (word)until, bands);
            }
        }
    }
    walked->piece = pass.band;
    walked->offset = pass.offset;
    walked->time = pass.time;
    return !rewind.stopped;
}
