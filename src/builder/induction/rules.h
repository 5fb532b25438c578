// The rules: what the sweep of LF did, step by step, and how to undo it.
//
// Each piece of a run starts as a band, whose tower is one step of the walk. In a step of the sweep
// the narrower of the two top bands, the loser, passes through the highest positions of the
// winner, and its tower grows by the winner's. A band keeps the number of its piece throughout. At
// the end each string is the tower of one band, its root. Undoing the steps therefore takes
// whatever is known of the strings, such as their times, down to the pieces.
#ifndef BUILDER_INDUCTION_RULES_H
#define BUILDER_INDUCTION_RULES_H

#include "base/progress.h"
#include "base/sweep/word.h"
#include "builder/images.h"

// The low bits of a step, below its loser.
enum step_kind {
    STEP_APPEND,  // the winner's tower comes after the loser's, in the order of LF
    STEP_PREPEND, // it comes before
    STEP_TIE,     // it comes after, and the winner is used up
    STEP_LAPS,    // no step: those just before it form a `struct laps`
    STEP_KINDS
};

// A band whose tower has stopped growing: the winner of a tie, or a root.
struct tower {
    word band;
    word length; // in steps of the walk
    word items;  // that its upper edge has in the edge list; see grammar.h
};

// Steps that each take their loser through one winner `count` times, `period` positions apart.
struct laps {
    word winner, side;
    word count, period;
    word steps;
};

struct rules {
    word n;
    word pieces; // band number `pieces` is a spare one, for the part of a piece below the start
    word strings;
    word *steps;
    struct tower *ties;
    struct laps *laps;
    uint64_t step_count, tie_count, lap_count;
    uint64_t inner_rules; // an upper bound on the rules of the grammar

    struct tower *roots; // by string
    struct string_end *ends;
    uint64_t reached; // the roots' lengths add up to n exactly for a BWT
};

enum sweep_result { SWEEP_FAILED, SWEEP_DONE, SWEEP_OVER_BUDGET };

// Induces LF in at most about `budget` steps. It reports the positions removed. Free the rules
// whatever the result.
#define rules_sweep WORDED(rules_sweep)
enum sweep_result rules_sweep(struct rules *rules, const struct row_list *pieces,
                              const struct params *params, uint64_t budget, bool second_thread,
                              struct progress progress, struct error *error);

// Frees the steps, and keeps the roots.
#define rules_free_steps WORDED(rules_free_steps)
void rules_free_steps(struct rules *rules);

#define rules_free WORDED(rules_free)
void rules_free(struct rules *rules);

// A step as it is undone. A tie's winner comes back to life with `revived_length` and
// `revived_items`, which are otherwise 0, so that zeroed state stands for a band that is used up.
struct undo {
    word loser, winner;
    word revived_length, revived_items;
    word prepends; // 1 or 0
    word laps, period;
    word regained; // the winner's width in laps after the first, which comes back before this step
};

enum { UNDO_BATCH = 512, REQUESTED_STEPS = 128 };

// Goes through the steps from the last. A batch holds plain steps only, or those of one `lap`.
struct rewind {
    const struct rules *rules;
    uint64_t steps_left, ties_left, laps_left;
    word top[2];     // the band at the top of each side
    struct laps lap; // whose `steps` are still to come; one lap, for plain steps
    word regained;   // before the batch
    struct progress progress;
    bool stopped;
    _Alignas(64) struct rewound {
        word loser, winner;
        word revived_length;
        word items_or_prepends; // the first in a tie, which never prepends
    } batch[UNDO_BATCH];
};

// It reports the share of the steps that are undone, in units of 1/n.
static inline void rewind_start(struct rewind *rewind, const struct rules *rules,
                                struct progress progress)
{
    rewind->rules = rules;
    rewind->steps_left = rules->step_count;
    rewind->ties_left = rules->tie_count;
    rewind->laps_left = rules->lap_count;
    rewind->top[0] = rewind->top[1] = rewind->lap.steps = 0;
    rewind->progress = progress;
    rewind->stopped = false;
}

// Fills the batch, and returns its size: 0 at the end, or once `stopped`.
#define rewind_next WORDED(rewind_next)
size_t rewind_next(struct rewind *rewind);

// Step i of the batch. It also requests the states of the bands that come up soon, many at a time,
// since a processor then looks up their pages together.
SPECIALIZED struct undo rewind_step(const struct rewind *rewind, size_t i, size_t count,
                                    const void *states, size_t size)
{
    for (size_t k = i; i % REQUESTED_STEPS == 0 && k < i + REQUESTED_STEPS && k < count; k++) {
        __builtin_prefetch((const uint8_t *)states + rewind->batch[k].loser * size, 1);
        __builtin_prefetch((const uint8_t *)states + rewind->batch[k].winner * size, 1);
    }
    struct rewound step = rewind->batch[i];
    word items = word_if(step.revived_length > 0, step.items_or_prepends);
    return (struct undo){step.loser,
                         step.winner,
                         step.revived_length,
                         items,
                         step.items_or_prepends - items,
                         rewind->lap.count,
                         rewind->lap.period,
                         i == 0 ? rewind->regained : 0};
}

#endif
