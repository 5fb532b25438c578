// Takes the checkpoints from the strings down to the tunnels.
//
// A band gets a new tower in each turn that it loses, so a turn makes one tower from two. Towers
// are numbered: first the one that each band starts with, and then one for each entry of the log.
//
// A pass that holds a checkpoint is a *carrier*. At first the carriers are the strings. Undoing a
// turn cuts each carrier through its tower into parts, and keeps those that hold a checkpoint. To
// find those carriers without a search, the turns are undone a *segment* at a time. A band's number
// then stands for the tower with which it enters the segment.
//
//  1. Backwards, each turn becomes a fork, which says how long its parts are and where they lie.
//  2. Forwards, each fork learns which towers its two bands have by then.
//  3. Each carrier descends from its band's newest tower, from fork to fork, until it is in a band.
//
// So memory follows the checkpoints, and not the turns.
#include "builder/induction/passes.h"

enum { BATCH = 1024, AHEAD = 32, BATCHES_PER_REPORT = 1 << 9 };

struct fork {
    word own_tower, winner_tower;
    word own_length, lap_length;
    word base;         // see undo_widths
    word laps, period; // as in `struct laps`
    word winner_first;
};

struct carrier {
    word tower, offset;
    word ahead;      // the steps before its first checkpoint; fewer than the interval
    word checkpoint; // the number of that
};

struct shape {
    word length, width;
    word newest_tower; // of those that step 2 has come to, even if it has been undone since
};

struct descent {
    const struct turns *turns;
    word interval;
    uint8_t *shapes; // stored, by band
    uint8_t *forks;  // stored, from the segment's last
    word fork_count;
    word last_tower; // that has not been undone, which is that of fork 0

    // Stored. Those in bands stand at the front, and those in forks at the back. No two share a
    // checkpoint, and there is room for one more than the checkpoints, so the two never meet.
    struct records carriers;
    uint64_t in_bands, in_forks; // the end of the former, and the start of the latter
};

// Step 1.
static void add_forks(struct descent *descent, const struct rewind *rewind, size_t count)
{
    uint8_t *shapes = descent->shapes;
    uint8_t *forks = STORED_AT(descent->forks, descent->fork_count, struct fork);
    const struct laps laps = rewind->laps;
    const bool forward = descent->turns->forward;
    for (size_t i = 0; i < count; i++) {
        struct undo undo = rewind_take(rewind, i, shapes, STORED(struct shape));
        struct shape loser, winner;
        STORED_GET(loser, shapes, undo.loser);
        STORED_GET(winner, shapes, undo.winner);
        struct parts parts = undo_lengths(undo, laps.count, forward, &loser.length, &winner.length);
        word base = undo_widths(rewind, i, loser.width, &winner.width);
        struct fork fork = {undo.loser, undo.winner, parts.own_length, parts.lap_length,
                            base,       laps.count,  laps.period,      parts.winner_first};
        STORED_PUT(forks, i, fork);
        STORED_PUT(shapes, undo.loser, loser);
        STORED_PUT(shapes, undo.winner, winner);
    }
    descent->fork_count += (word)count;
}

SPECIALIZED word newest_tower(const uint8_t *shapes, word band, word last_tower)
{
    struct shape shape;
    STORED_GET(shape, shapes, band);
    return shape.newest_tower <= last_tower ? shape.newest_tower : band;
}

SPECIALIZED void give_tower(uint8_t *shapes, word band, word tower)
{
    field_put(STORED_AT(shapes, band, struct shape), STORED_FIELD(struct shape, newest_tower),
              tower);
}

// Step 2.
static void link_forks(const struct descent *descent)
{
    uint8_t *shapes = descent->shapes, *forks = descent->forks;
    const word last_tower = descent->last_tower;
    for (word i = descent->fork_count; i-- > 0;) {
        struct fork fork;
        STORED_GET(fork, forks, i - min_word(i, AHEAD));
        __builtin_prefetch(STORED_AT(shapes, fork.own_tower, struct shape), 1);
        __builtin_prefetch(STORED_AT(shapes, fork.winner_tower, struct shape));
        STORED_GET(fork, forks, i);
        word loser = fork.own_tower;
        fork.own_tower = newest_tower(shapes, loser, last_tower);
        fork.winner_tower = newest_tower(shapes, fork.winner_tower, last_tower);
        STORED_PUT(forks, i, fork);
        give_tower(shapes, loser, last_tower - i);
    }
}

// Keeps the part of a carrier that is `length` steps long from `start` on, if it has a checkpoint.
// The plain rule then puts it at the front if it is in a band, and at the back if it is in a fork.
// To spare a branch it is written in any case, and counted only if it is kept.
SPECIALIZED void keep_part(struct descent *descent, word pieces, struct carrier whole, word tower,
                           word offset, word start, word length)
{
    word passed = (start + descent->interval - 1 - whole.ahead) / descent->interval;
    struct carrier part = {tower, offset, whole.ahead + passed * descent->interval - start,
                           whole.checkpoint + passed};
    bool kept = part.ahead < length, in_fork = tower >= pieces;
    assert(descent->in_bands < descent->in_forks);
    STORED_PUT(descent->carriers.bytes, in_fork ? descent->in_forks - 1 : descent->in_bands, part);
    descent->in_forks -= kept & in_fork;
    descent->in_bands += kept & !in_fork;
}

// It visits only the laps that have a checkpoint.
static void keep_laps(struct descent *descent, struct carrier whole, struct fork fork, word start)
{
    const struct laps laps = {fork.laps, .period = fork.period};
    word length = fork.lap_length, interval = descent->interval;
    for (word lap = 0;; lap++) {
        word from = start + lap * length;
        lap += (interval - 1 - (from + interval - 1 - whole.ahead) % interval) / length;
        if (lap >= laps.count)
            return;
        keep_part(descent, descent->turns->pieces, whole, fork.winner_tower,
                  lap_offset(laps, lap, whole.offset + fork.base, fork.winner_first),
                  start + lap * length, length);
    }
}

SPECIALIZED const uint8_t *fork_of(const struct descent *descent, struct carrier carrier)
{
    return STORED_AT(descent->forks, descent->last_tower - carrier.tower, struct fork);
}

static void descend_batch(struct descent *descent)
{
    struct descent own = *descent; // which no store through a pointer can change
    const word pieces = own.turns->pieces;
    struct carrier batch[BATCH];
    size_t count = (size_t)min_u64(BATCH, own.carriers.count - own.in_forks);
    for (size_t i = 0; i < count; i++) {
        STORED_GET(batch[i], own.carriers.bytes, own.in_forks++);
        if (i < AHEAD)
            record_request(fork_of(&own, batch[i]), STORED(struct fork));
    }
    for (size_t i = 0; i < count; i++) {
        if (i + AHEAD < count)
            record_request(fork_of(&own, batch[i + AHEAD]), STORED(struct fork));
        struct carrier whole = batch[i];
        struct fork fork;
        STORED_GET(fork, fork_of(&own, whole), 0);
        word laps_start = word_if(!fork.winner_first, fork.own_length);
        keep_part(&own, pieces, whole, fork.own_tower, whole.offset,
                  word_if(fork.winner_first, fork.laps * fork.lap_length), fork.own_length);
        if (UNLIKELY(fork.laps > 1)) {
            *descent = own;
            keep_laps(descent, whole, fork, laps_start);
            own = *descent;
        } else {
            keep_part(&own, pieces, whole, fork.winner_tower, whole.offset + fork.base, laps_start,
                      fork.lap_length);
        }
    }
    *descent = own;
}

// Steps 2 and 3. The plain rule of the first loop: a carrier whose band has a fork in this segment
// moves to the back, and the last carrier of the front fills its place. Any other stays, and its
// two stores change nothing that counts. The carriers from i to `in_bands` are those that have
// stayed.
static bool descend_segment(struct descent *descent, struct progress progress)
{
    link_forks(descent);
    uint8_t *carriers = descent->carriers.bytes;
    const word pieces = descent->turns->pieces;
    uint64_t in_bands = descent->in_bands, in_forks = descent->in_forks;
    for (uint64_t i = in_bands; i-- > 0;) {
        struct carrier carrier, last;
        STORED_GET(carrier, carriers, i - min_u64(i, AHEAD));
        __builtin_prefetch(STORED_AT(descent->shapes, carrier.tower + 1, struct shape) - 1);
        STORED_GET(carrier, carriers, i);
        carrier.tower = newest_tower(descent->shapes, carrier.tower, descent->last_tower);
        bool in_fork = carrier.tower >= pieces;
        STORED_GET(last, carriers, in_fork ? in_bands - 1 : i);
        STORED_PUT(carriers, i, last);
        STORED_PUT(carriers, in_forks - 1, carrier);
        in_bands -= in_fork;
        in_forks -= in_fork;
    }
    descent->in_bands = in_bands;
    descent->in_forks = in_forks;
    uint64_t done = descent->turns->entries + pieces - descent->last_tower;
    for (uint64_t batches = 1; descent->in_forks < descent->carriers.count; batches++) {
        descend_batch(descent);
        if (batches % BATCHES_PER_REPORT == 0 && !progress_report(progress, done))
            return false;
    }
    descent->last_tower -= descent->fork_count;
    descent->fork_count = 0;
    return true;
}

// Checkpoint 0 is at the table's time 0, which in a forward index is the position with time 1.
static void place_roots(struct descent *descent)
{
    const struct turns *turns = descent->turns;
    const struct carrier all = {.ahead = turns->forward};
    for (word band = 0; band < turns->pieces; band++)
        give_tower(descent->shapes, band, band);
    for (word string = 0, time = 0; string < turns->strings; string++) {
        struct tower root = turns->roots[string];
        struct shape shape = {root.length, 1, root.band};
        STORED_PUT(descent->shapes, root.band, shape);
        keep_part(descent, turns->pieces, all, root.band, 0, time, root.length);
        time += root.length;
    }
}

static bool descend(struct descent *descent, uint64_t segment, struct team *team)
{
    place_roots(descent);
    struct rewind rewind;
    rewind_start(&rewind, descent->turns, "finding the checkpoints", team);
    for (size_t count; (count = rewind_next(&rewind, descent->shapes, STORED(struct shape))) > 0;) {
        add_forks(descent, &rewind, count);
        if ((descent->fork_count >= segment || rewind.log_left == 0) &&
            !descend_segment(descent, rewind.progress))
            return false;
    }
    return !rewind.stopped;
}

static void list_stops(struct stops *stops, const struct descent *descent,
                       const struct pieces *pieces)
{
    uint64_t count = 0;
    for (uint64_t i = 0; i < descent->in_bands; i++) {
        struct carrier carrier;
        STORED_GET(carrier, descent->carriers.bytes, min_u64(i + AHEAD, descent->in_bands - 1));
        __builtin_prefetch(record_at(&pieces->records, carrier.tower));
        STORED_GET(carrier, descent->carriers.bytes, i);
        uint64_t length = piece_length(pieces, carrier.tower);
        for (uint64_t delay = carrier.ahead; delay < length; delay += descent->interval) {
            uint8_t *stop = record_at(&stops->records, count++);
            field_put(stop, stops->piece, carrier.tower);
            field_put(stop, stops->step, descent->turns->forward ? length - 1 - delay : delay);
            field_put(stop, stops->offset, carrier.offset);
            field_put(stop, stops->checkpoint, carrier.checkpoint++);
        }
    }
    stops->records.count = count;
}

bool stops_find(const struct induction *induction, uint64_t interval, uint64_t segment,
                struct stops *stops, struct team *team)
{
    const struct turns *turns = &((const struct worded_induction *)induction)->turns;
    const struct pieces *pieces = &induction->pieces;
    uint64_t checkpoints = divide_up(turns->n, interval);
    *stops = (struct stops){0};
    stops->piece = records_add_field(&stops->records, turns->pieces);
    stops->step = records_add_field(&stops->records, pieces->length.mask);
    stops->offset = records_add_field(&stops->records, pieces->width.mask);
    stops->checkpoint = records_add_field(&stops->records, checkpoints);
    struct descent descent = {.turns = turns,
                              .interval = (word)interval,
                              .last_tower = turns->pieces + (word)turns->entries,
                              .carriers.size = STORED(struct carrier),
                              .in_forks = checkpoints + 1};
    bool ok =
        (descent.shapes = memory_new(turns->pieces, STORED(struct shape), team->error)) != NULL &&
        (descent.forks = memory_new(min_u64(segment + UNDO_BATCH, turns->entries),
                                    STORED(struct fork), team->error)) != NULL &&
        records_allocate(&descent.carriers, descent.in_forks, team->error) &&
        descend(&descent, segment, team);
    memory_free(descent.shapes, descent.forks);
    ok = ok && records_allocate(&stops->records, checkpoints, team->error);
    if (ok)
        list_stops(stops, &descent, pieces);
    records_free(&descent.carriers);
    return ok;
}
