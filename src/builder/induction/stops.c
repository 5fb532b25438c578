// Takes the checkpoints from the strings down to the tunnels.
//
// A pass that holds a checkpoint is a *carrier*. At first the carriers are the strings. Undoing a
// turn cuts each carrier through its loser into parts, and keeps those that hold a checkpoint. To
// find those carriers without a search, the turns are undone a *segment* at a time:
//
//  1. Backwards, each turn becomes a fork, which says how long its parts are and where they lie.
//  2. Forwards, each fork learns the previous forks of its two bands.
//  3. Each carrier descends from the last fork of its band until it is in a band again.
//
// So memory follows the checkpoints, and not the turns.
#include "builder/induction/passes.h"

enum { BATCH = 1024, AHEAD = 32, BATCHES_PER_REPORT = 1 << 9 };

// Forks are numbered from `pieces` on, by their place in the log. A lower number is a band.
struct fork {
    word own, winner;
    word own_length, span;
    word base; // see undo_widths
    word kind; // see the three functions below
};

// `laps` is 0 for a plain turn, and otherwise the number of its `struct laps`, counted from 1.
static word fork_kind(bool winner_first, word laps)
{
    return 2 * laps + winner_first;
}

static bool winner_is_first(struct fork fork)
{
    return fork.kind % 2;
}

static word laps_number(struct fork fork)
{
    return fork.kind / 2;
}

struct carrier {
    word through; // a band or a fork
    word offset;
    word ahead;      // the steps before its first checkpoint; fewer than the interval
    word checkpoint; // the number of that
};

struct shape {
    word length, width;
    word fork; // its last so far; 0 at first, and left over from a later segment afterwards
};

struct descent {
    const struct turns *turns;
    word interval;
    struct records shapes; // stored, by band
    struct records forks;  // stored, from the segment's last
    word last_fork;

    // Stored. Those in bands stand at the front, and those in forks at the back. No two share a
    // checkpoint, and there is room for one more than the checkpoints, so the two never meet.
    struct records carriers;
    uint64_t in_bands, in_forks; // the end of the former, and the start of the latter
};

// Step 1.
static void add_forks(struct descent *descent, const struct rewind *rewind, size_t count)
{
    uint8_t *shapes = descent->shapes.bytes;
    uint8_t *forks = record_at(&descent->forks, descent->forks.count);
    const struct laps laps = rewind->laps;
    const bool forward = descent->turns->forward;
    const word number = word_if(laps.count > 1, (word)rewind->laps_left + 1);
    for (size_t i = 0; i < count; i++) {
        struct undo undo = rewind_take(rewind, i, shapes, STORED(struct shape));
        struct shape loser, winner;
        STORED_GET(loser, shapes, undo.loser);
        STORED_GET(winner, shapes, undo.winner);
        struct parts parts = undo_lengths(undo, laps.count, forward, &loser.length, &winner.length);
        struct fork fork = {undo.loser,
                            undo.winner,
                            parts.own_length,
                            parts.span,
                            undo_widths(rewind, i, loser.width, &winner.width),
                            fork_kind(parts.winner_first, number)};
        STORED_PUT(forks, i, fork);
        STORED_PUT(shapes, undo.loser, loser);
        STORED_PUT(shapes, undo.winner, winner);
    }
    descent->forks.count += count;
}

// The band's last fork in this segment, or else the band. The plain rule for a fork in the segment
// is pieces <= fork <= last_fork. Below `pieces` the difference wraps round, so one test does both.
SPECIALIZED word last_through(const uint8_t *shapes, word band, word pieces, word last_fork)
{
    struct shape shape;
    STORED_GET(shape, shapes, band);
    return shape.fork - pieces <= last_fork - pieces ? shape.fork : band;
}

// Step 2.
static void link_forks(const struct descent *descent)
{
    uint8_t *shapes = descent->shapes.bytes, *forks = descent->forks.bytes;
    const word pieces = descent->turns->pieces, last_fork = descent->last_fork;
    for (word i = (word)descent->forks.count; i-- > 0;) {
        struct fork fork;
        STORED_GET(fork, forks, i - min_word(i, AHEAD));
        __builtin_prefetch(STORED_AT(shapes, fork.own, struct shape), 1);
        __builtin_prefetch(STORED_AT(shapes, fork.winner, struct shape));
        STORED_GET(fork, forks, i);
        word loser = fork.own;
        fork.own = last_through(shapes, loser, pieces, last_fork);
        fork.winner = last_through(shapes, fork.winner, pieces, last_fork);
        STORED_PUT(forks, i, fork);
        field_put(STORED_AT(shapes, loser, struct shape), STORED_FIELD(struct shape, fork),
                  last_fork - i);
    }
}

// Keeps the part of a carrier that is `length` steps long from `start` on, if it has a checkpoint.
// The plain rule then puts it at the front if it is in a band, and at the back if it is in a fork.
// To spare a branch it is written in any case, and counted only if it is kept.
SPECIALIZED void keep_part(struct descent *descent, word pieces, struct carrier whole, word through,
                           word offset, word start, word length)
{
    word passed = (start + descent->interval - 1 - whole.ahead) / descent->interval;
    struct carrier part = {through, offset, whole.ahead + passed * descent->interval - start,
                           whole.checkpoint + passed};
    bool kept = part.ahead < length, in_fork = through >= pieces;
    assert(descent->in_bands < descent->in_forks);
    STORED_PUT(descent->carriers.bytes, in_fork ? descent->in_forks - 1 : descent->in_bands, part);
    descent->in_forks -= kept & in_fork;
    descent->in_bands += kept & !in_fork;
}

// It visits only the laps that have a checkpoint.
static void keep_laps(struct descent *descent, struct carrier whole, struct fork fork, word start)
{
    struct laps laps;
    STORED_GET(laps, descent->turns->laps.bytes, laps_number(fork) - 1);
    word length = fork.span / laps.count, interval = descent->interval;
    for (word lap = 0;; lap++) {
        word from = start + lap * length;
        lap += (interval - 1 - (from + interval - 1 - whole.ahead) % interval) / length;
        if (lap >= laps.count)
            return;
        keep_part(descent, descent->turns->pieces, whole, fork.winner,
                  lap_offset(laps, lap, whole.offset + fork.base, winner_is_first(fork)),
                  start + lap * length, length);
    }
}

SPECIALIZED const uint8_t *fork_of(const struct descent *descent, struct carrier carrier)
{
    return STORED_AT(descent->forks.bytes, descent->last_fork - carrier.through, struct fork);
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
        bool winner_first = winner_is_first(fork);
        word laps_start = word_if(!winner_first, fork.own_length);
        keep_part(&own, pieces, whole, fork.own, whole.offset, word_if(winner_first, fork.span),
                  fork.own_length);
        if (UNLIKELY(laps_number(fork) > 0)) {
            *descent = own;
            keep_laps(descent, whole, fork, laps_start);
            own = *descent;
        } else {
            keep_part(&own, pieces, whole, fork.winner, whole.offset + fork.base, laps_start,
                      fork.span);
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
        __builtin_prefetch(STORED_AT(descent->shapes.bytes, carrier.through + 1, struct shape) - 1);
        STORED_GET(carrier, carriers, i);
        carrier.through =
            last_through(descent->shapes.bytes, carrier.through, pieces, descent->last_fork);
        bool in_fork = carrier.through >= pieces;
        STORED_GET(last, carriers, in_fork ? in_bands - 1 : i);
        STORED_PUT(carriers, i, last);
        STORED_PUT(carriers, in_forks - 1, carrier);
        in_bands -= in_fork;
        in_forks -= in_fork;
    }
    descent->in_bands = in_bands;
    descent->in_forks = in_forks;
    uint64_t done = descent->turns->log.count + pieces - descent->last_fork;
    for (uint64_t batches = 1; descent->in_forks < descent->carriers.count; batches++) {
        descend_batch(descent);
        if (batches % BATCHES_PER_REPORT == 0 && !progress_report(progress, done))
            return false;
    }
    descent->last_fork -= (word)descent->forks.count;
    descent->forks.count = 0;
    return true;
}

// Checkpoint 0 is at the table's time 0, which in a forward index is the position with time 1.
static void place_roots(struct descent *descent)
{
    const struct turns *turns = descent->turns;
    const struct carrier all = {.ahead = turns->forward};
    for (word string = 0, time = 0; string < turns->strings; string++) {
        struct tower root = turns->roots[string];
        struct shape shape = {.length = root.length, .width = 1};
        STORED_PUT(descent->shapes.bytes, root.band, shape);
        keep_part(descent, turns->pieces, all, root.band, 0, time, root.length);
        time += root.length;
    }
}

static bool descend(struct descent *descent, uint64_t segment, struct team *team)
{
    place_roots(descent);
    struct rewind rewind;
    rewind_start(&rewind, descent->turns, "finding the checkpoints", team);
    for (size_t count; (count = rewind_next(&rewind, &descent->shapes)) > 0;) {
        add_forks(descent, &rewind, count);
        if ((descent->forks.count >= segment || rewind.log_left == 0) &&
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
        __builtin_prefetch(record_at(&pieces->records, carrier.through));
        STORED_GET(carrier, descent->carriers.bytes, i);
        uint64_t length = piece_length(pieces, carrier.through);
        for (uint64_t delay = carrier.ahead; delay < length; delay += descent->interval) {
            uint8_t *stop = record_at(&stops->records, count++);
            field_put(stop, stops->piece, carrier.through);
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
                              .shapes.size = STORED(struct shape),
                              .forks.size = STORED(struct fork),
                              .last_fork = turns->pieces + (word)turns->log.count,
                              .carriers.size = STORED(struct carrier),
                              .in_forks = checkpoints + 1};
    bool ok = records_allocate(&descent.shapes, turns->pieces, team->error) &&
              records_allocate(&descent.carriers, descent.in_forks, team->error) &&
              records_allocate(&descent.forks, min_u64(segment + UNDO_BATCH, turns->log.count),
                               team->error);
    descent.forks.count = 0;
    ok = ok && descend(&descent, segment, team);
    records_free(&descent.shapes);
    records_free(&descent.forks);
    ok = ok && records_allocate(&stops->records, checkpoints, team->error);
    if (ok)
        list_stops(stops, &descent, pieces);
    records_free(&descent.carriers);
    return ok;
}
