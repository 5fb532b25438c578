// Rauzy induction of LF: removes positions from the top down until only the strings' starts are
// left, and notes each step as a rule.
#include "base/sweep/band_queue.h"
#include "builder/induction/rules.h"

enum { STEPS_PER_REPORT = 1 << 16 };

struct band {
    word end, other, width;
    struct tower tower;
};

struct sweep {
    struct band_queue queue;
    struct rules *rules;
    uint64_t step_capacity, lap_capacity;
    uint64_t budget, next_report;
    word top;
    enum sweep_result stopped_by;
    struct progress progress;
    struct error *error;
};

// Takes a band from `start` to `to`, both given by their ends.
SPECIALIZED void add_band(struct sweep *sweep, word start, word to, word width, struct tower tower,
                          bool started)
{
    struct rules *rules = sweep->rules;
    word end = max_word(start, to);
    if (UNLIKELY(end <= rules->strings)) {
        rules->roots[start - 1] = tower;
        rules->ends[start - 1] = (struct string_end){to - 1, tower.length};
        rules->reached += tower.length;
        return;
    }
    struct band *band = started ? band_queue_add(&sweep->queue, end, to > start, sizeof *band)
                                : far_bands_add(&sweep->queue.far, end, to > start, sizeof *band);
    *band = (struct band){end, min_word(start, to), width, tower};
}

static void gather(void *far)
{
    far_bands_gather(far, sizeof(struct band));
}

// Where the terminator is not the least symbol, the positions are turned so that the walk starts at
// 0. That cuts one piece in two, and its second part is a loser with an empty tower.
static void add_turned(struct sweep *sweep, uint64_t start, uint64_t image, uint64_t width,
                       word piece, uint64_t turn)
{
    struct rules *rules = sweep->rules;
    uint64_t n = rules->n;
    uint64_t end = start + width;
    uint64_t to = (image + n - turn) % n + width;
    if (start < turn && turn < end) {
        rules->steps[rules->step_count++] = rules->pieces * STEP_KINDS + STEP_APPEND;
        rules->steps[rules->step_count++] = STEP_LAPS;
        rules->laps[rules->lap_count++] = (struct laps){piece, LEAVING, .count = 1, .steps = 1};
        rules->inner_rules++;
        add_band(sweep, (word)(end - turn), (word)to, (word)(end - turn),
                 (struct tower){rules->pieces, 1, 1}, false);
        to -= end - turn;
        end = turn;
    }
    add_band(sweep, (word)(end > turn ? end - turn : end + n - turn), (word)to, (word)(end - start),
             (struct tower){piece, 1, 1}, false);
}

static bool add_pieces(struct sweep *sweep, const struct row_list *pieces,
                       const struct params *params)
{
    uint64_t *images = memory_new(params->sigma + 1, sizeof *images, sweep->error);
    if (images == NULL)
        return false;
    for (uint64_t i = 0; i < pieces->count; i++)
        images[pieces->items[i].symbol + 1] += pieces->items[i].length;
    for (uint64_t symbol = 1; symbol < params->sigma; symbol++)
        images[symbol] += images[symbol - 1];
    uint64_t turn = images[params->marker];
    for (uint64_t i = 0, start = 0; i < pieces->count; i++) {
        r2z_run piece = pieces->items[i];
        if (UNLIKELY(turn > 0))
            add_turned(sweep, start, images[piece.symbol], piece.length, (word)i, turn);
        start += piece.length;
        images[piece.symbol] += piece.length;
        if (turn == 0)
            add_band(sweep, (word)start, (word)images[piece.symbol], (word)piece.length,
                     (struct tower){(word)i, 1, 1}, false);
    }
    memory_free(images);
    return band_queue_start(&sweep->queue, sizeof(struct band));
}

// Each step removes a position, and laps add one entry to theirs.
static bool make_room(struct sweep *sweep)
{
    struct rules *rules = sweep->rules;
    uint64_t needed = rules->step_count + 2 * min_u64(rules->n, BLOCK_POSITIONS) + 4;
    word *steps =
        memory_grow(rules->steps, &sweep->step_capacity, needed, sizeof *steps, sweep->error);
    if (steps != NULL)
        rules->steps = steps;
    return steps != NULL;
}

static bool enter_block(struct sweep *sweep)
{
    struct rules *rules = sweep->rules;
    if (rules->step_count > sweep->budget) {
        sweep->stopped_by = SWEEP_OVER_BUDGET;
        return false;
    }
    if (rules->step_count >= sweep->next_report) {
        sweep->next_report = rules->step_count + STEPS_PER_REPORT;
        if (!progress_report(sweep->progress, rules->n - sweep->top))
            return false;
    }
    return band_queue_descend(&sweep->queue, sweep->top, sizeof(struct band)) && make_room(sweep);
}

static bool lower_top(struct sweep *sweep, word width)
{
    sweep->top -= width;
    return !band_queue_leaves_block(&sweep->queue, sweep->top) || enter_block(sweep);
}

SPECIALIZED struct band *top_band(const struct sweep *sweep, word top, unsigned side)
{
    return band_queue_at(&sweep->queue, top, side, sizeof(struct band));
}

// A winner that overlaps its own image meets the same losers again and again, one period lower each
// time. This takes them through all but the last of those laps, and leaves its rest at the top.
static bool run_laps(struct sweep *sweep, unsigned side)
{
    struct rules *rules = sweep->rules;
    struct band winner = *top_band(sweep, sweep->top, side);
    word period = winner.end - winner.other;
    struct laps laps = {winner.tower.band, side, (winner.width - 1) / period, period, 0};
    word shift = laps.count * period;
    for (; sweep->top > winner.other; laps.steps++) {
        struct band loser = *top_band(sweep, sweep->top, !side);
        loser.tower.length += laps.count * winner.tower.length;
        loser.tower.items++;
        rules->steps[rules->step_count++] = loser.tower.band * STEP_KINDS;
        word landing = sweep->top - shift;
        add_band(sweep, side == LEAVING ? loser.other : landing,
                 side == LEAVING ? landing : loser.other, loser.width, loser.tower, true);
        if (!lower_top(sweep, loser.width))
            return false;
    }
    struct laps *all = memory_grow(rules->laps, &sweep->lap_capacity, rules->lap_count + 1,
                                   sizeof *all, sweep->error);
    if (all == NULL)
        return false;
    rules->laps = all;
    all[rules->lap_count++] = laps;
    rules->steps[rules->step_count++] = STEP_LAPS;
    rules->inner_rules += 2 * (uint64_t)laps.steps;
    if (!lower_top(sweep, shift - period))
        return false;
    *top_band(sweep, sweep->top, side) =
        (struct band){sweep->top, winner.other - shift, winner.width - shift, winner.tower};
    return true;
}

// Takes plain steps for as long as the top stays in its block. The winner's rest goes back into the
// queue, so that no branch depends on which side wins. Returns the new top.
static word run_steps(struct sweep *sweep, word top)
{
    struct rules *rules = sweep->rules;
    word *steps = rules->steps + rules->step_count;
    struct tower *ties = rules->ties + rules->tie_count;
    uint64_t inner_rules = 0;
    word lowest = max_word(top - top % BLOCK_POSITIONS, rules->strings + 1);
    while (top >= lowest) {
        const struct band *leaving = top_band(sweep, top, LEAVING);
        const struct band *arriving = top_band(sweep, top, ARRIVING);
        unsigned side = arriving->width > leaving->width;
        struct band winner = leaving[side];
        struct band loser = leaving[!side];
        if (UNLIKELY(leaving->other == top || winner.width / 2 > top - winner.other))
            break;
        bool tie = winner.width == loser.width;
        *steps++ = loser.tower.band * STEP_KINDS + side + 2U * tie;
        *ties = winner.tower;
        ties += tie;
        inner_rules += loser.width > 1;
        loser.tower.length += winner.tower.length;
        loser.tower.items += tie ? winner.tower.items : 1;
        add_band(sweep, arriving->other, leaving->other, loser.width, loser.tower, true);
        top -= loser.width;
        winner.end = top;
        winner.other -= loser.width;
        winner.width -= loser.width;
        struct band used_up;
        struct band *rest = tie ? &used_up : band_queue_add(&sweep->queue, top, side, sizeof *rest);
        *rest = winner;
    }
    rules->step_count = (uint64_t)(steps - rules->steps);
    rules->tie_count = (uint64_t)(ties - rules->ties);
    rules->inner_rules += inner_rules;
    return top;
}

static bool run(struct sweep *sweep)
{
    while (sweep->top > sweep->rules->strings) {
        const struct band *leaving = top_band(sweep, sweep->top, LEAVING);
        const struct band *arriving = top_band(sweep, sweep->top, ARRIVING);
        word top = run_steps(sweep, sweep->top);
        bool ok = !sweep->queue.pool.failed;
        if (ok && top < sweep->top)
            ok = lower_top(sweep, sweep->top - top);
        else if (ok && leaving->other == top) // a cycle without an end marker, which no BWT has
            ok = lower_top(sweep, leaving->width);
        else if (ok)
            ok = run_laps(sweep, arriving->width > leaving->width);
        if (!ok)
            return false;
    }
    return true;
}

enum sweep_result rules_sweep(struct rules *rules, const struct row_list *pieces,
                              const struct params *params, uint64_t budget, bool second_thread,
                              struct progress progress, struct error *error)
{
    *rules = (struct rules){
        .n = (word)params->n, .pieces = (word)pieces->count, .strings = (word)params->strings};
    struct sweep sweep = {.queue = {.gather = gather, .context = &sweep.queue.far},
                          .rules = rules,
                          .budget = budget,
                          .top = rules->n,
                          .stopped_by = SWEEP_FAILED,
                          .progress = progress,
                          .error = error};
    rules->ties = memory_new(pieces->count + 2, sizeof *rules->ties, error);
    rules->roots = memory_new(params->strings, sizeof *rules->roots, error);
    rules->ends = memory_new(params->strings, sizeof *rules->ends, error);
    rules->laps = memory_grow(NULL, &sweep.lap_capacity, 1, sizeof *rules->laps, error);
    rules->steps = memory_grow(NULL, &sweep.step_capacity, 4 * pieces->count, sizeof(word), error);
    bool ok = rules->ties != NULL && rules->roots != NULL && rules->ends != NULL &&
              rules->laps != NULL && rules->steps != NULL && make_room(&sweep) &&
              band_queue_open(&sweep.queue, rules->n, sizeof(struct band), second_thread, error) &&
              add_pieces(&sweep, pieces, params) && run(&sweep);
    band_queue_free(&sweep.queue);
    if (ok && rules->step_count > budget)
        return SWEEP_OVER_BUDGET;
    return ok ? SWEEP_DONE : sweep.stopped_by;
}
