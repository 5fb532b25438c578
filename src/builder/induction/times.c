// Undoes the turns, carrying the times of each band's passes.
#include "builder/induction/passes.h"

// The times are those of the passes of its first position, of its last, and the least of all.
struct timed_band {
    word length;
    word first, last, earliest;
};

// The time at which LF begins a part of the walk, on a clock that rises with LF.
SPECIALIZED word lf_time(word time, word length, word n, bool forward)
{
    return forward ? n - time - length : time;
}

// The loser keeps its own part of each pass, and the winner gets the laps:
//
//     its first position is the loser's only in a tie;
//     its last is the loser's last, in the lap next to the loser's own tower, until an earlier turn
//     gives it higher ones;
//     its earliest pass may be the first lap of the loser's earliest.
//
// Returns when LF takes the loser's first position into the winner.
SPECIALIZED word undo_times(struct undo undo, word laps, word n, bool forward, uint8_t *bands)
{
    struct timed_band loser, winner;
    STORED_GET(loser, bands, undo.loser);
    STORED_GET(winner, bands, undo.winner);
    struct parts parts = undo_lengths(undo, laps, forward, &loser.length, &winner.length);
    bool tie = undo.code & TURN_TIE;
    word entered = loser.first + parts.laps_start;
    winner.first += word_if(tie, entered);
    winner.last =
        loser.last + parts.laps_start + word_if(parts.winner_first, parts.span - parts.lap_length);
    winner.earliest =
        min_word(winner.earliest | word_if(tie, WORD_MAX), loser.earliest + parts.laps_start);
    loser.first += parts.own_start;
    loser.last += parts.own_start;
    loser.earliest += parts.own_start;
    STORED_PUT(bands, undo.loser, loser);
    STORED_PUT(bands, undo.winner, winner);
    return lf_time(entered, parts.span, n, forward);
}

static bool undo_all(const struct turns *turns, const struct records *states, struct records *edges,
                     struct team *team)
{
    uint8_t *bands = states->bytes;
    const word n = turns->n;
    const bool forward = turns->forward;
    // The edges come up from the last. A turn without one adds 0 to the one that came up before.
    uint8_t *edge = record_at(edges, edges->count);
    const size_t edge_bytes = edges->size;
    struct rewind rewind;
    rewind_start(&rewind, turns, "finding the times", team);
    for (size_t count; (count = rewind_next(&rewind, bands, states->size)) > 0;) {
        const word laps = rewind.laps.count;
        for (size_t i = 0; i < count; i++) {
            struct undo undo = rewind_take(&rewind, i, bands, STORED(struct timed_band));
            word entered = undo_times(undo, laps, n, forward, bands);
            bool has_edge = undo.code & TURN_HAS_EDGE;
            edge -= has_edge * edge_bytes;
            word_put(edge, 0, word_get(edge, 0) + word_if(has_edge, entered));
        }
    }
    return !rewind.stopped;
}

static void add_heads(struct grammar *grammar, const struct turns *turns,
                      const struct records *states)
{
    struct records *edges = &grammar->edges;
    for (word piece = 0; piece < turns->pieces; piece++) {
        struct timed_band band;
        STORED_GET(band, states->bytes, piece);
        struct edge head = {lf_time(band.first, band.length, turns->n, turns->forward),
                            head_node(piece)};
        edge_append(record_at(edges, edges->count++), grammar, head);
    }
}

// What is left of a band once its length is that of its tunnel.
struct piece_times {
    word first, last, earliest;
};

static void drop_lengths(struct induction *induction)
{
    struct records *times = &induction->times;
    for (uint64_t piece = 0; piece < times->count; piece++) {
        struct timed_band band;
        STORED_GET(band, times->bytes, piece);
        struct piece_times kept = {band.first, band.last, band.earliest};
        STORED_PUT(times->bytes, piece, kept);
    }
    times->size = STORED(struct piece_times);
    memory_trim(times->bytes, (size_t)(times->count + 1) * times->size);
    induction->first = STORED_FIELD(struct piece_times, first);
    induction->last = STORED_FIELD(struct piece_times, last);
    induction->earliest = STORED_FIELD(struct piece_times, earliest);
}

bool times_find(struct induction *induction, bool keeps_turns, struct team *team)
{
    struct worded_induction *self = (struct worded_induction *)induction;
    const struct turns *turns = &self->turns;
    struct records *edges = &self->grammar.edges;
    induction->times.size = STORED(struct timed_band);
    if (!records_allocate(&induction->times, turns->pieces, team->error) ||
        !records_reserve(edges, edges->count + turns->pieces, team->error))
        return false;
    word_put(record_at(edges, edges->count), 0, 0);
    for (word string = 0, time = 0; string < turns->strings; string++) {
        struct tower root = turns->roots[string];
        struct timed_band band = {root.length, time, time, time};
        STORED_PUT(induction->times.bytes, root.band, band);
        time += root.length;
    }
    if (!undo_all(turns, &induction->times, edges, team))
        return false;
    if (!keeps_turns)
        induction->calls->free_turns(induction);
    if (self->grammar.waiting.spent != NULL)
        add_heads(&self->grammar, turns, &induction->times);
    drop_lengths(induction);
    return true;
}
