// Undoes the rules, carrying the earliest time or the outermost walked positions of each band.
#include "builder/induction/row_times.h"

#include "base/memory.h"

struct earliest {
    word length;
    word lead; // n minus the least count
};

word *row_times_earliest(const struct rules *rules, bool forward, struct progress progress,
                         struct error *error)
{
    struct earliest *bands = memory_new((uint64_t)rules->pieces + 1, sizeof *bands, error);
    if (bands == NULL)
        return NULL;
    for (word string = 0, lead = rules->n; string < rules->strings; string++) {
        struct tower root = rules->roots[string];
        bands[root.band] = (struct earliest){root.length, lead};
        lead -= root.length;
    }
    struct rewind rewind;
    rewind_start(&rewind, rules, progress);
    for (size_t count; (count = rewind_next(&rewind)) > 0;) {
        for (size_t i = 0; i < count; i++) {
            struct undo step = rewind_step(&rewind, i, count, bands, sizeof *bands);
            struct earliest loser = bands[step.loser];
            struct earliest winner = bands[step.winner];
            bool winner_first = step.prepends != forward;
            winner.length += step.revived_length;
            word span = step.laps * winner.length;
            loser.length -= span;
            winner.lead = max_word(winner.lead, loser.lead - word_if(!winner_first, loser.length));
            loser.lead -= word_if(winner_first, span);
            bands[step.loser] = loser;
            bands[step.winner] = winner;
        }
    }
    word *counts = rewind.stopped ? NULL : memory_new(rules->pieces, sizeof *counts, error);
    for (word piece = 0; counts != NULL && piece < rules->pieces; piece++)
        counts[piece] = rules->n - bands[piece].lead;
    memory_free(bands);
    return counts;
}

enum { FIRST, LAST };

SPECIALIZED void widen(struct outermost *side, word rank, word count)
{
    side->count ^= word_if(rank > side->rank, side->count ^ count);
    side->rank = max_word(side->rank, rank);
}

static void enter(struct walked *band, word offset, word count)
{
    widen(&band->sides[FIRST], WORD_MAX - offset, count);
    widen(&band->sides[LAST], offset + 1, count);
}

// The one pass through a tower that has begun before `until` and is not over.
struct underway {
    word band, offset;
    word count; // at its start
    word until;
};

// The winner's offset in one of its laps, by their order in S, for the loser's offset 0.
static word lap_offset(struct undo step, word lap, word base, bool winner_first)
{
    return base - (winner_first ? step.laps - 1 - lap : lap) * step.period;
}

// The loser and the winner have their lengths from before the step.
static void follow(struct underway *pass, struct undo step, struct walked *bands, word base,
                   bool winner_first)
{
    struct walked *loser = &bands[step.loser];
    struct walked *winner = &bands[step.winner];
    if (!winner_first) {
        if (pass->until - pass->count < loser->length)
            return;
        enter(loser, pass->offset, pass->count);
        pass->count += loser->length;
    }
    word done = min_word((pass->until - pass->count) / winner->length, step.laps);
    if (done > 0) {
        enter(winner, pass->offset + lap_offset(step, 0, base, winner_first), pass->count);
        enter(winner, pass->offset + lap_offset(step, done - 1, base, winner_first),
              pass->count + (done - 1) * winner->length);
    }
    pass->count += done * winner->length;
    if (done < step.laps) {
        pass->band = step.winner;
        pass->offset += lap_offset(step, done, base, winner_first);
    }
}

// Hands the passes that are over to the winner. Returns the winner's width after its first lap.
SPECIALIZED word undo_walked(struct undo step, struct walked *bands, bool winner_first)
{
    struct walked *loser = &bands[step.loser];
    struct walked *winner = &bands[step.winner];
    word length = winner->length += step.revived_length;
    word span = step.laps * length;
    word base = winner->width + step.regained;
    winner->width = base + loser->width;
    loser->length -= span;

    // The lowest offsets are those of the lap that is furthest from the loser's own tower.
    word start = word_if(!winner_first, loser->length);
    word lowest = base - (step.laps - 1) * step.period;
    bool walked = loser->sides[LAST].rank > 0;
    widen(&winner->sides[FIRST], word_if(walked, loser->sides[FIRST].rank - lowest),
          loser->sides[FIRST].count + start + word_if(!winner_first, span - length));
    widen(&winner->sides[LAST], word_if(walked, loser->sides[LAST].rank + base),
          loser->sides[LAST].count + start + word_if(winner_first, span - length));
    loser->sides[FIRST].count += word_if(winner_first, span);
    loser->sides[LAST].count += word_if(winner_first, span);
    return base;
}

struct walked *row_times_walked(const struct rules *rules, bool forward, word until,
                                struct place *place, struct progress progress, struct error *error)
{
    struct walked *bands = memory_new((uint64_t)rules->pieces + 1, sizeof *bands, error);
    if (bands == NULL)
        return NULL;
    struct underway pass = {.band = WORD_MAX, .until = until};
    for (word string = 0, count = 0; string < rules->strings; string++) {
        struct tower root = rules->roots[string];
        bands[root.band] = (struct walked){.length = root.length, .width = 1};
        if (count + root.length <= until)
            enter(&bands[root.band], 0, count);
        else if (count <= until)
            pass = (struct underway){root.band, 0, count, until};
        count += root.length;
    }
    struct rewind rewind;
    rewind_start(&rewind, rules, progress);
    for (size_t count; (count = rewind_next(&rewind)) > 0;) {
        for (size_t i = 0; i < count; i++) {
            struct undo step = rewind_step(&rewind, i, count, bands, sizeof *bands);
            bool winner_first = step.prepends != forward;
            word base = undo_walked(step, bands, winner_first);
            if (UNLIKELY(step.loser == pass.band))
                follow(&pass, step, bands, base, winner_first);
        }
    }
    *place = (struct place){pass.band, pass.offset};
    if (!rewind.stopped)
        return bands;
    memory_free(bands);
    return NULL;
}
