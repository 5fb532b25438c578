// Rauzy induction of LF on the gates: removes positions from the top down until only the strings'
// starts are left. It logs each turn, and makes the grammar on the way.
#include "base/sweep/band_queue.h"
#include "builder/induction/passes.h"

enum { TURNS_PER_REPORT = 1 << 16, PRINTS_PER_GIVING = 1 << 18 };

// No inside is a head.
enum { NO_NODE = 0 };

// What the grammar keeps of a tower's inside: one node, which starts so many steps into the tower.
struct inside {
    word node, lead;
};

// Where a band lies. `end` and `other` are its higher and its lower end, each as the highest
// position plus one.
struct extent {
    word end, other, width;
};

// What it carries, which changes only when it loses.
struct payload {
    struct tower tower;
    struct inside inside;
};

// A stored band is those two, and then its tower's fingerprint if those are taken. The functions
// take its `size`, and are compiled for both.
enum {
    LOAD_OFFSET = STORED(struct extent),
    PLAIN_BYTES = LOAD_OFFSET + STORED(struct payload),
    PRINTED_BYTES = PLAIN_BYTES + sizeof(struct fingerprint)
};

struct cargo {
    struct payload load;
    struct fingerprint print;
};

SPECIALIZED struct extent extent_of(const uint8_t *band)
{
    struct extent extent;
    STORED_GET(extent, band, 0);
    return extent;
}

SPECIALIZED struct cargo cargo_of(const uint8_t *band, size_t size)
{
    struct cargo cargo = {0};
    STORED_GET(cargo.load, band + LOAD_OFFSET, 0);
    if (size == PRINTED_BYTES)
        cargo.print =
            (struct fingerprint){load_le(band + PLAIN_BYTES, 8), load_le(band + PLAIN_BYTES + 8, 8),
                                 load_le(band + PLAIN_BYTES + 16, 8)};
    return cargo;
}

SPECIALIZED void put_band(uint8_t *band, struct extent extent, struct cargo cargo, size_t size)
{
    STORED_PUT(band, 0, extent);
    STORED_PUT(band + LOAD_OFFSET, 0, cargo.load);
    if (size == PRINTED_BYTES) { // one memcpy would keep it out of the registers
        store_le(band + PLAIN_BYTES, 8, cargo.print.own);
        store_le(band + PLAIN_BYTES + 8, 8, cargo.print.other);
        store_le(band + PLAIN_BYTES + 16, 8, cargo.print.power);
    }
}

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
    struct bit_writer log;
    uint64_t entries, ties, rules, edges;
};

SPECIALIZED struct tails take_tails(const struct sweep *sweep)
{
    const struct turns *turns = sweep->turns;
    const struct grammar *grammar = sweep->grammar;
    return (struct tails){bits_resume(turns->log.bytes, turns->entries * turns->entry_bits),
                          turns->entries, turns->ties.count, grammar->rules.count,
                          grammar->edges.count};
}

SPECIALIZED void keep_tails(const struct sweep *sweep, struct tails tails)
{
    sweep->turns->entries = tails.entries;
    sweep->turns->log.count = (uint64_t)(tails.log.next - sweep->turns->log.bytes);
    sweep->turns->ties.count = tails.ties;
    sweep->grammar->rules.count = tails.rules;
    sweep->grammar->edges.count = tails.edges;
}

SPECIALIZED void log_add(const struct turns *turns, struct tails *tails, word entry)
{
    bits_give(&tails->log, entry, turns->entry_bits);
    tails->entries++;
}

// Takes a loser of that width through the winner. Where it takes laps, the winner's length and
// fingerprint are those of them all. The grammar needs only the first, since the LCPs rise from
// there. The plain rule for the new inside:
//
//     a band of width 1 has none;
//     if both towers have a node, it is a new rule of the two;
//     if one has, it is that node, and if neither has, none.
//
// A tie has no edge, since the loser's first position then follows the winner's, which is listed.
SPECIALIZED struct cargo join(const struct sweep *sweep, struct tails *tails, struct cargo losing,
                              word width, struct cargo winning, unsigned side, bool tie,
                              size_t size)
{
    const struct turns *turns = sweep->turns;
    const struct grammar *grammar = sweep->grammar;
    const struct payload loser = losing.load, winner = winning.load;
    bool prepends = side == ARRIVING, has_edge = !tie & (winner.inside.node != NO_NODE);
    log_add(turns, tails,
            loser.tower.band * TURN_CODES + word_if(prepends, TURN_PREPENDS) +
                word_if(tie, TURN_TIE) + word_if(has_edge, TURN_HAS_EDGE));
    uint8_t *tied = record_at(&turns->ties, tails->ties);
    store_le(tied, sizeof(word), winner.tower.length);
    field_append(tied, turns->tied_band, winner.tower.band);
    edge_append(record_at(&grammar->edges, tails->edges), grammar,
                (struct edge){winner.inside.lead, winner.inside.node});
    tails->ties += tie;
    tails->edges += has_edge;

    word own = loser.inside.node, other = winner.inside.node;
    word own_lead = loser.inside.lead + word_if(prepends, winner.tower.length);
    word other_lead = winner.inside.lead + word_if(!prepends, loser.tower.length);
    word swap = word_if(prepends, own ^ other), lead = min_word(own_lead, other_lead);
    rule_append(record_at(&grammar->rules, tails->rules), grammar,
                (struct rule){own ^ swap, other ^ swap, max_word(own_lead, other_lead) - lead});
    bool wide = width > 1, both = wide & (own != NO_NODE) & (other != NO_NODE);
    struct inside inside = {word_if(both, grammar->first_rule + (word)tails->rules) |
                                word_if(wide & !both, own | other),
                            word_if(both, lead) | word_if(!both & (own != NO_NODE), own_lead) |
                                word_if(own == NO_NODE, other_lead)};
    tails->rules += both;
    assert(winner.tower.length <= WORD_MAX - loser.tower.length);
    struct cargo joined = {
        .load = {{loser.tower.band, loser.tower.length + winner.tower.length}, inside}};
    if (size == PRINTED_BYTES) {
        const struct fingerprint prints[] = {losing.print, winning.print};
        joined.print = print_join(prints[prepends], prints[!prepends]);
    }
    return joined;
}

// Files a band that goes from `start` to `to`, both given by their ends.
SPECIALIZED void add_band(struct sweep *sweep, word start, word to, word width, struct cargo cargo,
                          bool started, size_t size)
{
    struct extent extent = {max_word(start, to), min_word(start, to), width};
    if (UNLIKELY(extent.end <= sweep->turns->strings)) {
        sweep->turns->roots[start - 1] = cargo.load.tower;
        sweep->induction->ends[start - 1] = (struct string_end){to - 1, cargo.load.tower.length};
        sweep->induction->reached += cargo.load.tower.length;
        if (size == PRINTED_BYTES)
            sweep->induction->prints[start - 1] = cargo.print;
        return;
    }
    put_band(started ? band_queue_add(&sweep->queue, extent.end, to > start, size)
                     : far_bands_add(&sweep->queue.far, extent.end, to > start, size),
             extent, cargo, size);
}

SPECIALIZED void add_pieces(struct sweep *sweep, struct exchange *exchange, size_t size)
{
    const struct pieces *pieces = &sweep->induction->pieces;
    const uint64_t *spent = sweep->grammar->waiting.spent;
    for (word piece = 0; piece < sweep->turns->pieces; piece++) {
        word width = (word)piece_width(pieces, piece);
        bool needed = spent != NULL && !node_is_in(spent, inside_node(piece));
        struct cargo cargo = {.load = {{piece, (word)piece_length(pieces, piece)},
                                       {word_if(needed, inside_node(piece)), 0}}};
        if (size == PRINTED_BYTES)
            cargo.print = exchange->prints[piece];
        add_band(sweep, (word)records_get(&exchange->records, piece, exchange->from) + width,
                 (word)records_get(&exchange->records, piece, exchange->to) + width, width, cargo,
                 false, size);
        if (size == PRINTED_BYTES && piece % PRINTS_PER_GIVING == 0)
            memory_give_back(exchange->prints, exchange->prints + piece);
    }
    exchange_free(exchange);
}

// For one block. Each turn removes a position, and laps add one entry to their turns.
static bool make_room(struct sweep *sweep)
{
    uint64_t more = 2 * min_u64(sweep->top, BLOCK_POSITIONS) + 4;
    struct records *log = &sweep->turns->log, *rules = &sweep->grammar->rules,
                   *edges = &sweep->grammar->edges;
    return records_reserve(log, log->count + more * sizeof(word), sweep->error) &&
           records_reserve(rules, rules->count + more, sweep->error) &&
           records_reserve(edges, edges->count + more, sweep->error);
}

static bool descend(struct sweep *sweep, size_t size)
{
    uint64_t turns = sweep->turns->entries;
    if (turns > sweep->budget)
        return false;
    if (turns >= sweep->next_report) {
        sweep->next_report = turns + TURNS_PER_REPORT;
        if (!progress_report(sweep->progress, sweep->induction->pieces.positions - sweep->top))
            return false;
    }
    return (size == PRINTED_BYTES ? band_queue_descend(&sweep->queue, sweep->top, PRINTED_BYTES)
                                  : band_queue_descend(&sweep->queue, sweep->top, PLAIN_BYTES)) &&
           make_room(sweep);
}

// False also at the budget's end.
SPECIALIZED bool lower_top(struct sweep *sweep, word width, size_t size)
{
    sweep->top -= width;
    return !band_queue_leaves_block(&sweep->queue, sweep->top) || descend(sweep, size);
}

SPECIALIZED const uint8_t *top_band(const struct sweep *sweep, word top, unsigned side, size_t size)
{
    return band_queue_at(&sweep->queue, top, side, size);
}

// A winner that overlaps its own image meets the same losers again and again, one period lower each
// time. This takes them through all but the last of those laps, and leaves its rest at the top.
SPECIALIZED bool run_laps(struct sweep *sweep, unsigned side, size_t size)
{
    struct turns *turns = sweep->turns;
    const struct extent winner = extent_of(top_band(sweep, sweep->top, side, size));
    const struct cargo one_lap = cargo_of(top_band(sweep, sweep->top, side, size), size);
    word period = winner.end - winner.other;
    struct laps laps = {(winner.width - 1) / period, period, 0};
    word shift = laps.count * period;
    struct cargo all_laps = one_lap;
    all_laps.load.tower.length *= laps.count;
    if (size == PRINTED_BYTES)
        all_laps.print = print_repeat(one_lap.print, laps.count);
    for (; sweep->top > winner.other; laps.turns++) {
        const uint8_t *losing = top_band(sweep, sweep->top, !side, size);
        struct extent loser = extent_of(losing);
        struct tails tails = take_tails(sweep);
        struct cargo joined =
            join(sweep, &tails, cargo_of(losing, size), loser.width, all_laps, side, false, size);
        keep_tails(sweep, tails);
        word landing = sweep->top - shift;
        add_band(sweep, side == LEAVING ? loser.other : landing,
                 side == LEAVING ? landing : loser.other, loser.width, joined, true, size);
        if (!lower_top(sweep, loser.width, size))
            return false;
    }
    if (!records_reserve(&turns->laps, turns->laps.count + 1, sweep->error))
        return false;
    STORED_PUT(turns->laps.bytes, turns->laps.count++, laps);
    struct tails tails = take_tails(sweep);
    log_add(turns, &tails, TURN_LAPS);
    keep_tails(sweep, tails);
    if (!lower_top(sweep, shift - period, size))
        return false;
    put_band(band_queue_at(&sweep->queue, sweep->top, side, size),
             (struct extent){sweep->top, winner.other - shift, winner.width - shift}, one_lap,
             size);
    return true;
}

// A band at the top. Its cargo is where the band was filed, which no turn writes to again, since
// the top has been there. So only these numbers change when it wins.
struct contender {
    const uint8_t *band;
    word other, width;
};

SPECIALIZED struct contender contender_at(const uint8_t *band)
{
    return (struct contender){band, extent_of(band).other, extent_of(band).width};
}

// `condition ? a : b`, without a branch, since none could be foreseen.
SPECIALIZED struct contender either(bool condition, struct contender a, struct contender b)
{
    return (struct contender){b.band + ((a.band - b.band) & -(ptrdiff_t)condition),
                              b.other ^ word_if(condition, a.other ^ b.other),
                              b.width ^ word_if(condition, a.width ^ b.width)};
}

// Takes plain turns for as long as the top stays in its block. The winner's rest is queued only at
// the end. Returns the new top.
SPECIALIZED word run_turns(struct sweep *sweep, word top, size_t size)
{
    struct tails tails = take_tails(sweep);
    const word lowest = max_word(top - top % BLOCK_POSITIONS, sweep->turns->strings + 1);
    unsigned side = LEAVING; // of the band that is held
    struct contender held = contender_at(top_band(sweep, top, side, size));
    for (;;) {
        struct contender next = contender_at(top_band(sweep, top, !side, size));
        bool tie = next.width == held.width,
             next_wins = (next.width > held.width) | (tie & (side == ARRIVING));
        struct contender winner = either(next_wins, next, held),
                         loser = either(next_wins, held, next);
        if (UNLIKELY(winner.width / 2 > top - winner.other || held.other == top))
            break;
        assert(extent_of(next.band).end == top); // Lemma 1
        side ^= next_wins;
        struct cargo joined = join(sweep, &tails, cargo_of(loser.band, size), loser.width,
                                   cargo_of(winner.band, size), side, tie, size);
        word swap = word_if(side == ARRIVING, loser.other ^ winner.other);
        add_band(sweep, loser.other ^ swap, winner.other ^ swap, loser.width, joined, true, size);
        top -= loser.width;
        held =
            (struct contender){winner.band, winner.other - loser.width, winner.width - loser.width};
        if (UNLIKELY(top < lowest))
            break;
        held = either(tie, contender_at(top_band(sweep, top, side, size)), held);
    }
    if (held.width > 0)
        put_band(band_queue_add(&sweep->queue, top, side, size),
                 (struct extent){top, held.other, held.width}, cargo_of(held.band, size), size);
    keep_tails(sweep, tails);
    return top;
}

SPECIALIZED bool run(struct sweep *sweep, struct exchange *exchange, size_t size)
{
    add_pieces(sweep, exchange, size);
    bool ok = band_queue_start(&sweep->queue, size);
    while (ok && sweep->top > sweep->turns->strings) {
        struct extent leaving = extent_of(top_band(sweep, sweep->top, LEAVING, size));
        struct extent arriving = extent_of(top_band(sweep, sweep->top, ARRIVING, size));
        word top = run_turns(sweep, sweep->top, size);
        if (sweep->queue.pool.failed)
            return false;
        if (top < sweep->top)
            ok = lower_top(sweep, sweep->top - top, size);
        else if (leaving.other == top) // a cycle without an end marker, which no BWT has
            ok = lower_top(sweep, leaving.width, size);
        else
            ok = run_laps(sweep, arriving.width > leaving.width ? ARRIVING : LEAVING, size);
    }
    return ok;
}

BITWISE static bool run_plain(struct sweep *sweep, struct exchange *exchange)
{
    return run(sweep, exchange, PLAIN_BYTES);
}

BITWISE static bool run_printed(struct sweep *sweep, struct exchange *exchange)
{
    return run(sweep, exchange, PRINTED_BYTES);
}

static void gather_plain(void *far)
{
    far_bands_gather(far, PLAIN_BYTES);
}

static void gather_printed(void *far)
{
    far_bands_gather(far, PRINTED_BYTES);
}

static void add_fields(struct turns *turns, struct grammar *grammar, uint64_t nodes)
{
    turns->log.size = 1;
    turns->entry_bits = bits_for((uint64_t)turns->pieces * TURN_CODES);
    turns->ties.size = grammar->edges.size = WORD_BYTES;
    turns->tied_band = records_add_field(&turns->ties, turns->pieces);
    turns->laps.size = STORED(struct laps);
    grammar->node = records_add_field(&grammar->edges, nodes);
    grammar->rules.size = grammar->edges.size;
    grammar->second_node = records_add_field(&grammar->rules, nodes);
    grammar->first_rule = head_node(turns->pieces) / 64 * 64 + 64;
}

bool lf_sweep(struct induction *induction, struct exchange *exchange, uint64_t budget,
              struct team *team)
{
    struct worded_induction *self = (struct worded_induction *)induction;
    struct turns *turns = &self->turns;
    struct error *error = team->error;
    bool prints = exchange->prints != NULL;
    add_fields(turns, &self->grammar, induction_nodes(&induction->pieces, budget));
    struct sweep sweep = {.queue = {.gather = prints ? gather_printed : gather_plain,
                                    .context = &sweep.queue.far,
                                    .bands = turns->pieces,
                                    .shrinks = true,
                                    .always_shares = team->eager},
                          .induction = induction,
                          .turns = turns,
                          .grammar = &self->grammar,
                          .budget = budget,
                          .top = (word)induction->pieces.positions,
                          .progress =
                              team_begin(team, "checking the BWT", induction->pieces.positions),
                          .error = error};
    bool ok = MEMORY_NEW(turns->roots, turns->strings, error) &&
              MEMORY_NEW(induction->ends, turns->strings, error) &&
              (!prints || MEMORY_NEW(induction->prints, turns->strings, error)) &&
              records_allocate(&turns->ties, (uint64_t)turns->pieces + 1, error);
    turns->ties.count = 0;
    ok = ok && make_room(&sweep) &&
         band_queue_open(&sweep.queue, sweep.top, prints ? PRINTED_BYTES : PLAIN_BYTES,
                         team_members(team, turns->pieces) > 1, error) &&
         (prints ? run_printed : run_plain)(&sweep, exchange);
    band_queue_free(&sweep.queue);
    induction->turns = turns->entries;
    return ok || (induction->turns > budget && error->status == R2Z_OK);
}
