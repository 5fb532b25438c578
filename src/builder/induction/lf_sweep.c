// Rauzy induction of LF on the gates: removes positions from the top down until only the strings'
// starts are left. It logs each turn, and makes the grammar on the way.
#include "base/sweep/band_queue.h"
#include "builder/induction/passes.h"

enum { TURNS_PER_REPORT = 1 << 16 };

// No inside is a head.
enum { NO_NODE = 0 };

// What the grammar keeps of a tower's inside: one node, which starts so many steps into the tower.
struct inside {
    word node, lead;
};

struct lf_band {
    word end, other; // its higher and its lower end, each as the highest position plus one
    word width;
    struct tower tower;
    struct inside inside;
};

enum { BAND_BYTES = STORED(struct lf_band) };

struct sweep {
    struct band_queue queue;
    struct induction *induction;
    struct turns *turns;
    struct grammar *grammar;
    uint64_t budget, next_report;
    word top;
    struct progress progress;
    struct error *error;
};

// The ends of the arrays that a turn adds to, for a loop to keep in registers. Each has room for
// one more entry, which is written in any case and kept where it counts.
struct tails {
    uint8_t *log, *ties, *rules, *edges;
    word next_rule;
};

static uint8_t *tail_of(const struct records *records)
{
    return record_at(records, records->count);
}

static struct tails take_tails(const struct sweep *sweep)
{
    const struct grammar *grammar = sweep->grammar;
    return (struct tails){tail_of(&sweep->turns->log), tail_of(&sweep->turns->ties),
                          tail_of(&grammar->rules), tail_of(&grammar->edges),
                          grammar->first_rule + (word)grammar->rules.count};
}

static void keep_tails(const struct sweep *sweep, struct tails tails)
{
    struct turns *turns = sweep->turns;
    struct grammar *grammar = sweep->grammar;
    turns->log.count = (size_t)(tails.log - turns->log.bytes) / WORD_BYTES;
    turns->ties.count = (size_t)(tails.ties - turns->ties.bytes) / STORED(struct tower);
    grammar->rules.count = tails.next_rule - grammar->first_rule;
    grammar->edges.count = (size_t)(tails.edges - grammar->edges.bytes) / STORED(struct edge);
}

// Takes the loser through the winner, for `span` steps in all. Of several laps the grammar needs
// the first only, since the LCPs rise from there. The plain rule for the new inside:
//
//     a band of width 1 has none;
//     if both towers have a node, it is a new rule of the two;
//     if one has, it is that node, and if neither has, none.
//
// A tie has no edge, since the loser's first position then follows the winner's, which is listed.
SPECIALIZED void join(struct tails *tails, struct lf_band *loser, struct lf_band winner, word span,
                      unsigned side, bool tie)
{
    bool prepends = side == ARRIVING, has_edge = !tie & (winner.inside.node != NO_NODE);
    word entry = loser->tower.band * TURN_CODES + word_if(prepends, TURN_PREPENDS) +
                 word_if(tie, TURN_TIE) + word_if(has_edge, TURN_HAS_EDGE);
    STORED_PUT(tails->log, 0, entry);
    STORED_PUT(tails->ties, 0, winner.tower);
    struct edge edge = {winner.inside.lead, winner.inside.node};
    STORED_PUT(tails->edges, 0, edge);
    tails->log += WORD_BYTES;
    tails->ties += tie * STORED(struct tower);
    tails->edges += has_edge * STORED(struct edge);

    word own = loser->inside.node, other = winner.inside.node;
    word own_lead = loser->inside.lead + word_if(prepends, span);
    word other_lead = winner.inside.lead + word_if(!prepends, loser->tower.length);
    word swap = word_if(prepends, own ^ other), lead = min_word(own_lead, other_lead);
    struct rule rule = {own ^ swap, other ^ swap, max_word(own_lead, other_lead) - lead};
    STORED_PUT(tails->rules, 0, rule);
    bool wide = loser->width > 1, both = wide & (own != NO_NODE) & (other != NO_NODE);
    loser->inside.node = word_if(both, tails->next_rule) | word_if(wide & !both, own | other);
    loser->inside.lead = word_if(both, lead) | word_if(!both & (own != NO_NODE), own_lead) |
                         word_if(own == NO_NODE, other_lead);
    tails->rules += both * STORED(struct rule);
    tails->next_rule += both;
    assert(span <= WORD_MAX - loser->tower.length && tails->next_rule < WORD_MAX);
    loser->tower.length += span;
}

// Files a band that goes from `start` to `to`, both given by their ends.
SPECIALIZED void add_band(struct sweep *sweep, word start, word to, struct lf_band band,
                          bool started)
{
    band.end = max_word(start, to);
    band.other = min_word(start, to);
    if (UNLIKELY(band.end <= sweep->turns->strings)) {
        sweep->turns->roots[start - 1] = band.tower;
        sweep->induction->ends[start - 1] = (struct string_end){to - 1, band.tower.length};
        sweep->induction->reached += band.tower.length;
        return;
    }
    words_store(started ? band_queue_add(&sweep->queue, band.end, to > start, BAND_BYTES)
                        : far_bands_add(&sweep->queue.far, band.end, to > start, BAND_BYTES),
                &band, BAND_BYTES);
}

static void gather(void *far)
{
    far_bands_gather(far, BAND_BYTES);
}

static bool add_pieces(struct sweep *sweep, struct exchange *exchange)
{
    const struct pieces *pieces = &sweep->induction->pieces;
    const uint64_t *spent = sweep->grammar->waiting.spent;
    for (word piece = 0; piece < sweep->turns->pieces; piece++) {
        word width = (word)piece_width(pieces, piece);
        bool needed = spent != NULL && !node_is_in(spent, inside_node(piece));
        struct lf_band band = {.width = width,
                               .tower = {piece, (word)piece_length(pieces, piece)},
                               .inside.node = word_if(needed, inside_node(piece))};
        add_band(sweep, (word)records_get(&exchange->records, piece, exchange->from) + width,
                 (word)records_get(&exchange->records, piece, exchange->to) + width, band, false);
    }
    records_free(&exchange->records);
    return band_queue_start(&sweep->queue, BAND_BYTES);
}

// For one block. Each turn removes a position, and laps add one entry to their turns.
static bool make_room(struct sweep *sweep, uint64_t least)
{
    uint64_t more = max_u64(2 * min_u64(sweep->top, BLOCK_POSITIONS) + 4, least);
    struct records *arrays[] = {&sweep->turns->log, &sweep->grammar->rules, &sweep->grammar->edges};
    for (size_t i = 0; i < sizeof arrays / sizeof arrays[0]; i++)
        if (!records_reserve(arrays[i], arrays[i]->count + more, sweep->error))
            return false;
    return true;
}

// False also at the budget's end.
static bool lower_top(struct sweep *sweep, word width)
{
    sweep->top -= width;
    if (!band_queue_leaves_block(&sweep->queue, sweep->top))
        return true;
    uint64_t turns = sweep->turns->log.count;
    if (turns > sweep->budget)
        return false;
    if (turns >= sweep->next_report) {
        sweep->next_report = turns + TURNS_PER_REPORT;
        if (!progress_report(sweep->progress, sweep->induction->pieces.positions - sweep->top))
            return false;
    }
    return band_queue_descend(&sweep->queue, sweep->top, BAND_BYTES) && make_room(sweep, 0);
}

SPECIALIZED struct lf_band top_band(const struct sweep *sweep, word top, unsigned side)
{
    struct lf_band band;
    words_load(&band, band_queue_at(&sweep->queue, top, side, BAND_BYTES), BAND_BYTES);
    return band;
}

// A winner that overlaps its own image meets the same losers again and again, one period lower each
// time. This takes them through all but the last of those laps, and leaves its rest at the top.
static bool run_laps(struct sweep *sweep, unsigned side)
{
    struct turns *turns = sweep->turns;
    struct lf_band winner = top_band(sweep, sweep->top, side);
    word period = winner.end - winner.other;
    struct laps laps = {(winner.width - 1) / period, period, 0};
    word shift = laps.count * period;
    for (; sweep->top > winner.other; laps.turns++) {
        struct lf_band loser = top_band(sweep, sweep->top, !side);
        struct tails tails = take_tails(sweep);
        join(&tails, &loser, winner, laps.count * winner.tower.length, side, false);
        keep_tails(sweep, tails);
        word landing = sweep->top - shift;
        add_band(sweep, side == LEAVING ? loser.other : landing,
                 side == LEAVING ? landing : loser.other, loser, true);
        if (!lower_top(sweep, loser.width))
            return false;
    }
    if (!records_reserve(&turns->laps, turns->laps.count + 1, sweep->error))
        return false;
    STORED_PUT(turns->laps.bytes, turns->laps.count++, laps);
    word_put(turns->log.bytes, turns->log.count++, TURN_LAPS);
    if (!lower_top(sweep, shift - period))
        return false;
    winner.end -= shift;
    winner.other -= shift;
    winner.width -= shift;
    words_store(band_queue_at(&sweep->queue, sweep->top, side, BAND_BYTES), &winner, BAND_BYTES);
    return true;
}

// Takes plain turns for as long as the top stays in its block. The winner's rest goes back into the
// queue, so that no branch depends on which side wins. Returns the new top.
static word run_turns(struct sweep *sweep, word top)
{
    struct tails tails = take_tails(sweep);
    word lowest = max_word(top - top % BLOCK_POSITIONS, sweep->turns->strings + 1);
    while (top >= lowest) {
        struct lf_band leaving = top_band(sweep, top, LEAVING);
        struct lf_band arriving = top_band(sweep, top, ARRIVING);
        unsigned side = arriving.width > leaving.width ? ARRIVING : LEAVING;
        struct lf_band winner = top_band(sweep, top, side), loser = top_band(sweep, top, !side);
        if (UNLIKELY(leaving.other == top || winner.width / 2 > top - winner.other))
            break;
        assert(leaving.end == top && arriving.end == top); // Lemma 1
        bool tie = winner.width == loser.width;
        join(&tails, &loser, winner, winner.tower.length, side, tie);
        add_band(sweep, arriving.other, leaving.other, loser, true);
        winner.end = top -= loser.width;
        winner.other -= loser.width;
        winner.width -= loser.width;
        uint8_t used_up[BAND_BYTES];
        words_store(tie ? used_up : band_queue_add(&sweep->queue, top, side, BAND_BYTES), &winner,
                    BAND_BYTES);
    }
    keep_tails(sweep, tails);
    return top;
}

static bool run(struct sweep *sweep)
{
    while (sweep->top > sweep->turns->strings) {
        struct lf_band leaving = top_band(sweep, sweep->top, LEAVING);
        struct lf_band arriving = top_band(sweep, sweep->top, ARRIVING);
        word top = run_turns(sweep, sweep->top);
        bool ok = !sweep->queue.pool.failed;
        if (ok && top < sweep->top)
            ok = lower_top(sweep, sweep->top - top);
        else if (ok && leaving.other == top) // a cycle without an end marker, which no BWT has
            ok = lower_top(sweep, leaving.width);
        else if (ok)
            ok = run_laps(sweep, arriving.width > leaving.width ? ARRIVING : LEAVING);
        if (!ok)
            return false;
    }
    return true;
}

bool lf_sweep(struct worded_induction *self, struct exchange *exchange, uint64_t budget,
              struct team *team)
{
    struct induction *induction = &self->induction;
    struct turns *turns = &self->turns;
    struct error *error = team->error;
    turns->log.size = WORD_BYTES;
    turns->ties.size = STORED(struct tower);
    turns->laps.size = STORED(struct laps);
    self->grammar.rules.size = STORED(struct rule);
    self->grammar.edges.size = STORED(struct edge);
    self->grammar.first_rule = head_node(turns->pieces) / 64 * 64 + 64;
    struct sweep sweep = {
        .queue = {.gather = gather, .context = &sweep.queue.far, .always_shares = team->eager},
        .induction = induction,
        .turns = turns,
        .grammar = &self->grammar,
        .budget = budget,
        .top = (word)induction->pieces.positions,
        .progress = team_begin(team, "checking the BWT", induction->pieces.positions),
        .error = error};
    turns->roots = memory_new(turns->strings, sizeof *turns->roots, error);
    induction->ends = memory_new(turns->strings, sizeof *induction->ends, error);
    bool ok = turns->roots != NULL && induction->ends != NULL &&
              records_allocate(&turns->ties, (uint64_t)turns->pieces + 1, error);
    turns->ties.count = 0;
    ok = ok && make_room(&sweep, 2 * (uint64_t)turns->pieces) &&
         band_queue_open(&sweep.queue, sweep.top, BAND_BYTES, team_members(team, turns->pieces) > 1,
                         error) &&
         add_pieces(&sweep, exchange) && run(&sweep);
    band_queue_free(&sweep.queue);
    induction->turns = turns->log.count;
    return ok || (induction->turns > budget && error->status == R2Z_OK);
}
