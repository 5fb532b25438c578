// Reads the rules backwards.
#include "builder/induction/rules.h"

#include "base/memory.h"
#include "base/sweep/sides.h"

enum { STEPS_PER_REPORT = 1 << 16, STREAM_AHEAD = 2 * UNDO_BATCH };

static bool report(struct rewind *rewind, uint64_t before)
{
    const struct rules *rules = rewind->rules;
    if (before / STEPS_PER_REPORT == rewind->steps_left / STEPS_PER_REPORT)
        return true;
    double share = 1 - (double)rewind->steps_left / (double)rules->step_count;
    rewind->stopped = !progress_report(rewind->progress, (uint64_t)(share * (double)rules->n));
    return !rewind->stopped;
}

static size_t next_laps(struct rewind *rewind)
{
    struct laps *lap = &rewind->lap;
    size_t count = (size_t)min_word(lap->steps, UNDO_BATCH);
    for (size_t i = 0; i < count; i++)
        rewind->batch[i] = (struct rewound){rewind->rules->steps[--rewind->steps_left] / STEP_KINDS,
                                            lap->winner, 0, lap->side == ARRIVING};
    lap->steps -= (word)count;
    rewind->top[lap->side] = lap->winner;
    return count;
}

// A step names its loser only. Its winner went on to the next step, unless it is a tie's.
static size_t next_steps(struct rewind *rewind)
{
    const word *steps = rewind->rules->steps + rewind->steps_left;
    const struct tower *ties = rewind->rules->ties + rewind->ties_left;
    word leaving = rewind->top[LEAVING];
    word arriving = rewind->top[ARRIVING];
    size_t count = 0;
    for (size_t most = (size_t)min_u64(rewind->steps_left, UNDO_BATCH); count < most; count++) {
        word step = steps[-1 - (ptrdiff_t)count];
        if (UNLIKELY(step % STEP_KINDS == STEP_LAPS))
            break;
        word tie = step / STEP_TIE % 2;
        word prepends = step / STEP_PREPEND % 2;
        word loser = step / STEP_KINDS;
        // Processors do not foresee reading backwards.
        __builtin_prefetch(&steps[-1 - (ptrdiff_t)count - STREAM_AHEAD]);
        __builtin_prefetch(ties - STREAM_AHEAD);
        ties -= tie;
        leaving =
            (leaving & (tie - 1) & (prepends - 1)) | (ties->band & -tie) | (loser & -prepends);
        arriving = (arriving & -prepends) | (loser & (prepends - 1));
        rewind->batch[count] =
            (struct rewound){loser, leaving ^ arriving ^ loser, ties->length & -tie,
                             (ties->items & -tie) + prepends};
    }
    rewind->lap = (struct laps){.count = 1};
    rewind->steps_left -= count;
    rewind->ties_left = (uint64_t)(ties - rewind->rules->ties);
    rewind->top[LEAVING] = leaving;
    rewind->top[ARRIVING] = arriving;
    return count;
}

size_t rewind_next(struct rewind *rewind)
{
    const struct rules *rules = rewind->rules;
    uint64_t before = rewind->steps_left;
    if (before == 0)
        return 0;
    rewind->regained = 0;
    if (rewind->lap.steps == 0 && rules->steps[before - 1] % STEP_KINDS == STEP_LAPS) {
        rewind->steps_left--;
        rewind->lap = rules->laps[--rewind->laps_left];
        rewind->regained = (rewind->lap.count - 1) * rewind->lap.period;
    }
    size_t count = rewind->lap.steps > 0 ? next_laps(rewind) : next_steps(rewind);
    return report(rewind, before) ? count : 0;
}

void rules_free_steps(struct rules *rules)
{
    memory_free(rules->steps);
    memory_free(rules->ties);
    memory_free(rules->laps);
    rules->steps = NULL;
    rules->ties = NULL;
    rules->laps = NULL;
}

void rules_free(struct rules *rules)
{
    rules_free_steps(rules);
    memory_free(rules->roots);
    memory_free(rules->ends);
    *rules = (struct rules){0};
}
