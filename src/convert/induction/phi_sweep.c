// The sweep over φ. spec/induction.md proves it, and works an example.
//
// A conversion by induction makes these passes:
//
// 1. The sweep, here, from time n down. Between turns, the queue and the links that it has not yet
//    been fed are φ induced on the times below the top, as bands with their LCPs. Some neighbouring
//    bands are wrapped in bundles. The matches give the LPF of every position from the top up.
// 2. The parse, in induction_engine.c, from position 0 up. It reads only the matches; the queue and
//    the bundles have been freed.
// 3. For triples, symbols.c goes down the matches again, once for each batch of phrases.
//
// The plain rule is one turn. Of the two bands that end at the top, the wider is the winner and the
// other the loser. Note the one with the longer LCP as a match. Join the loser to the winner's
// highest times, with the shorter LCP, and lower the top by the loser's width. run_turns does that.
// The rest does many turns' work at once: pass_losers in a shorter loop, run_laps by a division,
// and hand_down for a whole bundle.
//
// Between two bands of one width and one LCP, the source depends on which of those took the turn.
// So each constant below, and the size of a block, can change the output.
//
// Nothing in the links is trusted. Each is checked to lie within the times, a turn needs a band on
// each side that ends at the top, and every turn lowers the top.
#include "convert/induction/passes.h"

#include "base/sweep/band_queue.h"
#include "convert/induction/bundles.h"
#include "convert/induction/link_feed.h"

enum { TURNS_PER_REPORT = 1 << 16, LINKS_PER_THREAD = 1 << 12 };

// Losers are bundled where the winner is this many times as wide, and they are still `hops` times
// further from their other ends than it takes them. A short text gets few hops, which lets small
// tests reach the same code.
enum { BUNDLE_WIDTHS = 16, FEWEST_HOPS = 4, MOST_HOPS = 32, SYMBOLS_PER_HOP = 1 << 16 };

// Plain turns go on until so many losers in a row were worth bundling. Most lone ones stay alone.
enum { BUNDLE_STREAK = 4 };

// A loop of its own takes losers through a winner that is wider than this, so many at most. Only
// after that many is a bundle quicker, so a loop that ends sooner starts the streak afresh.
enum { WIDE_WINNER = 16, MOST_PASSES = 64 };

struct phi_state {
    struct band_queue queue;
    struct bundles bundles;
    struct matches *matches;
    word top;
    bool forward;
    int64_t hops;
    uint64_t turns;
    uint64_t next_report, reported_top;
    const struct part *part;
    struct error *error;

    _Alignas(LINE_PAIR) struct link_feed feeds[2]; // which belong to the thread that gathers
};

static bool refuse(const struct phi_state *sweep)
{
    return index_refuse(sweep->part->index, SECTION_LINKS, 0, sweep->error);
}

// If no band ends at `top`, the result has another end.
SPECIALIZED struct phi_band top_band(const struct phi_state *sweep, word top, unsigned side)
{
    return band_load(band_queue_at(&sweep->queue, top, side, BAND_BYTES));
}

SPECIALIZED void add_band(struct phi_state *sweep, unsigned side, struct phi_band band)
{
    band_store(band_queue_add(&sweep->queue, band.end, side, BAND_BYTES), band);
}

// A loser has passed through the winner on `side`, whose LCP was `lcp`, and now ends at `landing`.
// It keeps its own side, !side, if that is still the higher of its ends, and else changes sides.
SPECIALIZED void add_joined(struct phi_state *sweep, unsigned side, word landing,
                            struct phi_band loser, word lcp)
{
    add_band(sweep, side ^ (landing > loser.other),
             (struct phi_band){max_word(landing, loser.other),
                               {min_word(landing, loser.other)},
                               loser.width,
                               min_word(lcp, loser.lcp)});
}

static void gather(void *context)
{
    struct phi_state *sweep = context;
    const r2z_index *index = sweep->part->index;
    struct far_bands *far = &sweep->queue.far;
    far_bands_gather(far, BAND_BYTES);
    for (unsigned side = LEAVING; side <= ARRIVING && !index_is_selection(index); side++)
        if (!link_feed_add(&sweep->feeds[side], index, side, far))
            index_refuse(index, SECTION_LINKS, 0, &far->error);
}

// A block has no more turns, and so no more matches, than positions.
static bool make_room(struct phi_state *sweep)
{
    struct matches *matches = sweep->matches;
    return (min_u64(sweep->top, BLOCK_POSITIONS) + 4) * MATCH_BYTES <
               (size_t)(matches->end - matches->last) ||
           matches_spill(matches);
}

static bool enter_block(struct phi_state *sweep)
{
    if (sweep->turns >= sweep->next_report) {
        if (!progress_report(sweep->part->progress, sweep->reported_top - sweep->top))
            return false;
        sweep->next_report = sweep->turns + TURNS_PER_REPORT;
        sweep->reported_top = sweep->top;
    }
    return band_queue_descend(&sweep->queue, sweep->top, BAND_BYTES) && make_room(sweep);
}

static bool lower_top(struct phi_state *sweep, word width)
{
    sweep->top -= width;
    return !band_queue_leaves_block(&sweep->queue, sweep->top) || enter_block(sweep);
}

// The highest `width` times of this band have their LPF at its other end.
static void note_best(struct phi_state *sweep, struct phi_band best, word width)
{
    struct matches *matches = sweep->matches;
    matches->last =
        match_note(matches->last, best.end, width, best.other, best.lcp, sweep->forward);
}

// Replaces the bundle at the top by its members.
static void open_bundle(struct phi_state *sweep, unsigned side)
{
    word tag = top_band(sweep, sweep->top, side).bundle_tag;
    word count = bundle_get(&sweep->bundles, tag).count;
    const uint8_t *members = bundle_members(&sweep->bundles, tag);
    for (word i = 0, end = sweep->top; i < count; i++) {
        struct bundle_member member;
        STORED_GET(member, members, i);
        add_band(sweep, side, (struct phi_band){end, {member.other}, member.width, member.lcp});
        end -= member.width;
    }
    bundles_remove(&sweep->bundles, tag);
    sweep->turns += 2;
}

// Whether the loser, a band or a bundle, comes out of the winner as it went in: on its own side,
// with its own LCPs, and whole.
static bool passes_whole(const struct phi_state *sweep, struct phi_band winner,
                         struct phi_band loser)
{
    return loser.end == winner.end && loser.width <= winner.width && loser.lcp <= winner.lcp &&
           highest_other(&sweep->bundles, loser) <= winner.other - loser.width;
}

// See BUNDLE_WIDTHS. Both tests are made, since a branch between them is hard to predict.
SPECIALIZED bool worth_bundling(const struct phi_state *sweep, struct phi_band winner, word width,
                                word other)
{
    return (winner.width / BUNDLE_WIDTHS > width) &
           ((int64_t)winner.other - (int64_t)other > sweep->hops * (int64_t)band_period(winner));
}

// Queues neighbouring losers, which have passed a winner and now end at `end`, as one if they are
// enough to be worth it.
static bool land(struct phi_state *sweep, unsigned side, word end, const struct phi_band *losers,
                 word count)
{
    if (count < BUNDLE_BANDS / 2) {
        for (word i = 0; i < count; end -= losers[i++].width)
            add_band(sweep, side,
                     (struct phi_band){end, {losers[i].other}, losers[i].width, losers[i].lcp});
        return true;
    }
    struct phi_band whole;
    if (!bundles_add(&sweep->bundles, losers, count, sweep->forward, &whole, sweep->error))
        return false;
    whole.end = end;
    add_band(sweep, side, whole);
    return true;
}

// Takes the top loser, which passes whole, through the winner, and with it those after it that are
// worth bundling. It leaves the winner's rest at the top. The plain rule takes a turn for each band
// in them, which notes the winner's match and shifts that band by the period.
static bool hand_down(struct phi_state *sweep, unsigned side)
{
    const struct phi_band first = top_band(sweep, sweep->top, side);
    struct phi_band winner = first;
    struct phi_band losers[BUNDLE_BANDS];
    word count = 0;
    for (bool worth = true;
         worth && count < BUNDLE_BANDS && winner.width > 0 && winner.end > first.other;) {
        struct phi_band loser = top_band(sweep, sweep->top, !side);
        if (!passes_whole(sweep, winner, loser))
            break;
        worth = worth_bundling(sweep, winner, loser.width, highest_other(&sweep->bundles, loser));
        if (!worth && count > 0)
            break;
        losers[count++] = loser;
        winner = band_rest(winner, loser.width, sweep->forward);
        if (!lower_top(sweep, loser.width))
            return false;
    }
    sweep->turns += count;
    note_best(sweep, first, first.width - winner.width);
    if (winner.width > 0)
        add_band(sweep, side, winner);
    return land(sweep, !side, first.other, losers, count);
}

// Takes laps that even_laps allows. The plain rule passes each loser of the winner's highest period
// through the winner `laps` times. Here it passes once, goes that many periods down, and keeps the
// least of the LCPs that it would have met.
static bool run_laps(struct phi_state *sweep, unsigned side, word laps)
{
    const struct phi_band winner = top_band(sweep, sweep->top, side);
    const struct phi_band first = top_band(sweep, sweep->top, !side);
    word period = band_period(winner);
    word shift = laps * period;
    note_best(sweep, first.lcp > winner.lcp ? first : winner, shift);
    // The winner's LCP is least in the first lap of a forward index, and else in the last.
    struct phi_band worst = sweep->forward ? winner : band_rest(winner, shift - period, false);
    while (sweep->top > winner.other) {
        struct phi_band loser = top_band(sweep, sweep->top, !side);
        if (loser.end != sweep->top || loser.width > sweep->top - winner.other)
            return refuse(sweep);
        if (is_bundle(&sweep->bundles, loser)) {
            open_bundle(sweep, !side);
            continue;
        }
        add_joined(sweep, side, loser.end - shift, loser, worst.lcp);
        worst = band_rest(worst, loser.width, sweep->forward);
        sweep->turns++;
        if (!lower_top(sweep, loser.width))
            return false;
    }
    if (!lower_top(sweep, shift - period))
        return false;
    add_band(sweep, side, band_rest(winner, shift, sweep->forward));
    return true;
}

// Most turns pass one loser after another through the same winner: its LCP is no shorter than
// theirs, and they land below `floor`, the lowest end of the top's block. This takes such turns for
// as long as the winner stays in that block and is not used up. Returns their number.
//
// They are the plain rule with its choices known: the winner stays the winner and has the match,
// and the joined band keeps the loser's LCP. `limit` gives the winner's LCP at any top.
SPECIALIZED word pass_losers(struct phi_state *sweep, struct phi_band *winner, unsigned side,
                             word floor, bool forward)
{
    const struct band_outlet outlet = band_queue_outlet(&sweep->queue);
    const word period = band_period(*winner);
    const word bottom = max_word(winner->end - winner->width, floor - 1);
    const word limit = forward ? winner->end + winner->lcp : winner->end - winner->lcp;
    const uint8_t *next = band_queue_at(&sweep->queue, winner->end, !side, BAND_BYTES);
    word top = winner->end;
    word count = 0;
    for (; count < MOST_PASSES; count++) {
        struct phi_band loser = band_load(next);
        if (loser.end != top || loser.other >= floor || loser.width >= top - bottom ||
            loser.lcp > (forward ? limit - top : top - limit))
            break;
        word landing = top - period;
        word end = max_word(landing, loser.other);
        band_store(
            band_outlet_add(outlet, end, side ^ (landing > loser.other), BAND_BYTES),
            (struct phi_band){end, {min_word(landing, loser.other)}, loser.width, loser.lcp});
        top -= loser.width;
        next -= (size_t)loser.width * 2 * BAND_BYTES;
    }
    *winner = band_rest(*winner, winner->end - top, forward);
    return count;
}

// Takes plain turns for as long as the top stays in its block. Both top bands are plain at first,
// and the first turn is always taken. Returns the new top.
//
// The winner's rest stays in registers, and is queued only at the end. A band whose `other` is not
// below the top is a bundle or false, and is left to the caller.
SPECIALIZED word run_turns(struct phi_state *sweep, word top, bool forward)
{
    uint8_t *last = sweep->matches->last;
    const word floor = top - top % BLOCK_POSITIONS;
    const word lowest = max_word(floor, 2);
    uint64_t turns = 0;
    word streak = 0;
    unsigned side = LEAVING;
    struct phi_band winner = top_band(sweep, top, LEAVING);
    struct phi_band loser = top_band(sweep, top, ARRIVING);
    for (;;) {
        if (loser.width > winner.width) {
            struct phi_band wider = loser;
            loser = winner;
            winner = wider;
            side = !side;
        }
        bool worth =
            worth_bundling(sweep, winner, loser.width, loser.other) & (loser.lcp <= winner.lcp);
        streak = word_if(worth, streak + 1);
        if (UNLIKELY(has_laps(winner, loser, forward) || streak >= BUNDLE_STREAK) && turns > 0) {
            add_band(sweep, !side, loser);
            break;
        }
        turns++;
        bool better = loser.lcp > winner.lcp;
        word other = better ? loser.other : winner.other;
        word lcp = max_word(loser.lcp, winner.lcp);
        add_joined(sweep, side, winner.other, loser, winner.lcp);
        winner = band_rest(winner, loser.width, forward);
        if (winner.width > WIDE_WINNER && !better && winner.end >= floor && winner.other < floor &&
            !has_room_for_laps(winner)) {
            word passes = pass_losers(sweep, &winner, side, floor, forward);
            turns += passes;
            streak = word_if(passes == MOST_PASSES, streak);
        }
        last = match_note(last, top, top - winner.end, other, lcp, forward);
        top = winner.end;
        if (UNLIKELY(top < lowest))
            break;
        loser = top_band(sweep, top, !side);
        if (UNLIKELY(loser.end != top || loser.other >= top))
            break;
        if (winner.width == 0) {
            winner = top_band(sweep, top, side);
            if (UNLIKELY(winner.end != top || winner.other >= top)) {
                winner.width = 0;
                break;
            }
        }
    }
    if (winner.width > 0)
        add_band(sweep, side, winner);
    sweep->matches->last = last;
    sweep->turns += turns;
    return top;
}

static word run_turns_forward(struct phi_state *sweep)
{
    return run_turns(sweep, sweep->top, true);
}

static word run_turns_backward(struct phi_state *sweep)
{
    return run_turns(sweep, sweep->top, false);
}

// Does whatever the two top bands call for.
static bool advance(struct phi_state *sweep)
{
    const struct phi_band bands[] = {top_band(sweep, sweep->top, LEAVING),
                                     top_band(sweep, sweep->top, ARRIVING)};
    for (unsigned side = LEAVING; side <= ARRIVING; side++)
        if (bands[side].end != sweep->top || bands[side].other == sweep->top)
            return refuse(sweep);
    unsigned side = bands[ARRIVING].width > bands[LEAVING].width;
    struct phi_band winner = bands[side];
    struct phi_band loser = bands[!side];
    if (is_bundle(&sweep->bundles, winner)) {
        open_bundle(sweep, side);
        return true;
    }
    if (has_laps(winner, loser, sweep->forward) && !is_bundle(&sweep->bundles, loser))
        return run_laps(sweep, side, even_laps(winner, loser, sweep->forward));
    if (!has_room_for_laps(winner) && passes_whole(sweep, winner, loser) &&
        (is_bundle(&sweep->bundles, loser) ||
         worth_bundling(sweep, winner, loser.width, loser.other)))
        return hand_down(sweep, side);
    if (is_bundle(&sweep->bundles, loser)) {
        open_bundle(sweep, !side);
        return true;
    }
    return lower_top(sweep,
                     sweep->top - (sweep->forward ? run_turns_forward : run_turns_backward)(sweep));
}

static bool open_links(struct phi_state *sweep)
{
    const r2z_index *index = sweep->part->index;
    if (!index_is_selection(index))
        return (link_feed_open(&sweep->feeds[LEAVING], index, LEAVING) &&
                link_feed_open(&sweep->feeds[ARRIVING], index, ARRIVING)) ||
               refuse(sweep);
    struct string_map map;
    bool ok = reorder_open(&map, index, sweep->error) &&
              reorder_links(&map, index, &sweep->queue.far, sweep->part->progress, sweep->error);
    string_map_free(&map);
    return ok;
}

static bool start(struct phi_state *sweep)
{
    const struct part *part = sweep->part;
    bool second_thread = part->limits.second_thread ||
                         (part->second_thread && part->index->info.links >= LINKS_PER_THREAD);
    return band_queue_open(&sweep->queue, sweep->top, BAND_BYTES, second_thread, sweep->error) &&
           open_links(sweep) && band_queue_start(&sweep->queue, BAND_BYTES) && make_room(sweep);
}

bool phi_sweep(const struct part *part, struct matches *matches, struct error *error)
{
    const struct params *params = &part->index->whole->params;
    struct phi_state sweep = {
        .queue = {.gather = gather,
                  .context = &sweep,
                  .bands = part->index->info.links,
                  .always_shares = part->limits.second_thread},
        .bundles.n = (word)params->n,
        .matches = matches,
        .top = (word)params->n,
        .forward = params_forward(params),
        .hops = (int64_t)min_u64(FEWEST_HOPS + params->n / SYMBOLS_PER_HOP, MOST_HOPS),
        .reported_top = params->n,
        .part = part,
        .error = error};
    bool ok = start(&sweep);
    while (ok && sweep.top > 1)
        ok = advance(&sweep);
    band_queue_free(&sweep.queue);
    memory_free(sweep.bundles.items);
    if (part->limits.turns != NULL)
        *part->limits.turns = sweep.turns;
    return ok;
}
