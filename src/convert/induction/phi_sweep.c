// The sweep's steps: plain ones, laps, and handing narrow bands down in bundles.
//
// Nothing in the links is trusted. Each is checked to lie within the times, a step needs a band on
// each side that ends at the top, and every step lowers the top.
#include "convert/induction/phi_sweep.h"

#include "base/sweep/band_queue.h"
#include "convert/induction/bundles.h"

enum { STEPS_PER_REPORT = 1 << 16, LINKS_PER_THREAD = 1 << 12 };

// Losers are bundled where the winner is this many times as wide, and they are still `hops` times
// further from their other ends than it takes them. A short text gets few hops, which lets small
// tests reach the same code.
enum { BUNDLE_WIDTHS = 16, FEWEST_HOPS = 4, MOST_HOPS = 32, SYMBOLS_PER_HOP = 1 << 16 };

// Plain steps go on until so many losers in a row were worth bundling. Most lone ones stay alone.
enum { BUNDLE_STREAK = 4 };

// A loop of its own takes losers through a winner that is wider than this, so many at most. Only
// after that many is a bundle quicker, so a loop that ends sooner starts the streak afresh.
enum { WIDE_WINNER = 16, MOST_PASSES = 64 };

struct sweep {
    struct band_queue queue;
    struct bundles bundles;
    struct matches *matches;
    word n, top;
    bool forward;
    int64_t hops;
    uint64_t steps, budget;
    uint64_t next_report, reported_top;
    const struct part *part;
    struct error *error;

    // These belong to the thread that gathers.
    _Alignas(LINE_PAIR) struct link_reader lists[2];
    struct link next[2]; // of each list; its end is 0 after the last
};

static bool refuse(const struct sweep *sweep)
{
    return index_refuse(sweep->part->index, SECTION_LINKS, 0, sweep->error);
}

SPECIALIZED struct band *top_band(const struct sweep *sweep, word top, unsigned side)
{
    return band_queue_at(&sweep->queue, top, side, sizeof(struct band));
}

SPECIALIZED void add_band(struct sweep *sweep, unsigned side, struct band band)
{
    *(struct band *)band_queue_add(&sweep->queue, band.end, side, sizeof band) = band;
}

// A loser has passed through the winner on `side`, whose match was `common`, and now ends at
// `landing`.
SPECIALIZED void add_joined(struct sweep *sweep, unsigned side, word landing, struct band loser,
                            word common)
{
    add_band(sweep, side ^ (landing > loser.other),
             (struct band){max_word(landing, loser.other), min_word(landing, loser.other),
                           loser.width, min_word(common, loser.common)});
}

// Adds the links of one list that end in the region that was gathered last.
static bool read_links(struct sweep *sweep, unsigned side, bool forward)
{
    struct far_bands *far = &sweep->queue.far;
    struct link_reader reader = sweep->lists[side];
    struct link link = sweep->next[side];
    for (uint64_t lowest = max_u64(far->region << far->region_bits, 1); link.end >= lowest;) {
        word common = (word)(forward ? link.lcp : link.lcp + link.width - 1);
        *(struct band *)far_bands_add_gathered(far, (word)link.end, side, sizeof(struct band)) =
            (struct band){(word)link.end, (word)link.other, (word)link.width, common};
        link.end = 0;
        if (reader.left > 0 && UNLIKELY(!links_read(&reader, &link)))
            return false;
    }
    sweep->lists[side] = reader;
    sweep->next[side] = link;
    return true;
}

static void gather(void *context)
{
    struct sweep *sweep = context;
    const r2z_index *index = sweep->part->index;
    bool forward = params_forward(&index->params);
    far_bands_gather(&sweep->queue.far, sizeof(struct band));
    if (!read_links(sweep, LEAVING, forward) || !read_links(sweep, ARRIVING, forward))
        index_refuse(index, SECTION_LINKS, 0, &sweep->queue.far.error);
}

// A block has no more steps, and so no more matches, than positions.
static bool make_room(struct sweep *sweep)
{
    struct matches *matches = sweep->matches;
    return matches->last + min_u64(sweep->top, BLOCK_POSITIONS) + 4 < matches->capacity ||
           matches_spill(matches);
}

static bool enter_block(struct sweep *sweep)
{
    if (sweep->steps >= sweep->next_report) {
        if (sweep->steps > sweep->budget ||
            !progress_report(sweep->part->progress, sweep->reported_top - sweep->top))
            return false;
        sweep->next_report = min_u64(sweep->steps + STEPS_PER_REPORT, sweep->budget);
        sweep->reported_top = sweep->top;
    }
    return band_queue_descend(&sweep->queue, sweep->top, sizeof(struct band)) && make_room(sweep);
}

static bool lower_top(struct sweep *sweep, word width)
{
    sweep->top -= width;
    return !band_queue_leaves_block(&sweep->queue, sweep->top) || enter_block(sweep);
}

// The band without its highest positions. Under FL a match grows towards earlier times.
SPECIALIZED struct band band_rest(struct band band, word width, bool forward)
{
    return (struct band){band.end - width, band.other - width, band.width - width,
                         forward ? band.common + width : band.common - width};
}

// The highest `width` times of a band have their longest match at its other end. A match that goes
// on from the last one replaces it under FL, where it is the longer, and is dropped under LF.
SPECIALIZED struct match *note_match(struct match *last, word top, word width, word other,
                                     word common, bool forward)
{
    if (forward) {
        last += last->end != top - 1 + common;
        *last = (struct match){top - width, top - 1 + common, top - other};
        return last;
    }
    last[1] = (struct match){top - 1 - common, top - 1, top - other};
    return last + (last->begin != top - 1 - common);
}

static void note_best(struct sweep *sweep, struct band best, word width)
{
    struct matches *matches = sweep->matches;
    struct match *last = note_match(&matches->items[matches->last], best.end, width, best.other,
                                    best.common, sweep->forward);
    matches->last = (uint64_t)(last - matches->items);
}

static bool is_bundle(const struct sweep *sweep, struct band band)
{
    return band.other > sweep->n;
}

static struct bundle *bundle_of(const struct sweep *sweep, struct band band)
{
    return &sweep->bundles.items[band.other - sweep->n - 1];
}

static word highest_other(const struct sweep *sweep, struct band band)
{
    return is_bundle(sweep, band) ? bundle_of(sweep, band)->highest_other : band.other;
}

// Replaces the bundle at the top by its members.
static void open_bundle(struct sweep *sweep, unsigned side)
{
    struct band band = *top_band(sweep, sweep->top, side);
    const struct bundle *bundle = bundle_of(sweep, band);
    for (word i = 0, end = band.end; i < bundle->count; end -= bundle->members[i++].width) {
        struct member member = bundle->members[i];
        add_band(sweep, side, (struct band){end, member.other, member.width, member.common});
    }
    bundles_remove(&sweep->bundles, band.other - sweep->n - 1);
    sweep->steps += 2;
}

// Whether the loser, a band or a bundle, comes out of the winner as it went in: on its own side,
// with its own matches, and whole.
static bool passes_whole(const struct sweep *sweep, struct band winner, struct band loser)
{
    return loser.end == winner.end && loser.width <= winner.width &&
           loser.common <= winner.common &&
           highest_other(sweep, loser) <= winner.other - loser.width;
}

SPECIALIZED bool worth_bundling(const struct sweep *sweep, struct band winner, word width,
                                word other)
{
    return (winner.width / BUNDLE_WIDTHS > width) &
           ((int64_t)winner.other - (int64_t)other >
            sweep->hops * (int64_t)(winner.end - winner.other));
}

// Queues neighbouring losers, which have passed a winner and now end at `end`, as one if they are
// enough to be worth it.
static bool land(struct sweep *sweep, unsigned side, word end, const struct band *losers,
                 word count)
{
    if (count < BUNDLE_BANDS / 2) {
        for (word i = 0; i < count; end -= losers[i++].width)
            add_band(sweep, side,
                     (struct band){end, losers[i].other, losers[i].width, losers[i].common});
        return true;
    }
    word number = bundles_add(&sweep->bundles, sweep->error);
    if (number == NO_BUNDLE)
        return false;
    struct bundle *bundle = &sweep->bundles.items[number];
    struct band whole = {end, sweep->n + 1 + number, 0, 0};
    word highest = 0;
    for (word i = 0; i < count; whole.width += losers[i++].width) {
        word common = losers[i].common;
        bundle->members[i] = (struct member){losers[i].other, losers[i].width, common};
        highest = max_word(highest, highest_other(sweep, losers[i]));
        whole.common =
            max_word(whole.common, sweep->forward ? common - min_word(common, whole.width)
                                                  : common + whole.width);
    }
    bundle->count = count;
    bundle->highest_other = highest;
    add_band(sweep, side, whole);
    return true;
}

// Takes the top loser, which passes whole, through the winner, and with it those after it that are
// worth bundling. It leaves the winner's rest at the top.
static bool hand_down(struct sweep *sweep, unsigned side)
{
    const struct band first = *top_band(sweep, sweep->top, side);
    struct band winner = first;
    struct band losers[BUNDLE_BANDS];
    word count = 0;
    for (bool worth = true;
         worth && count < BUNDLE_BANDS && winner.width > 0 && winner.end > first.other;) {
        struct band loser = *top_band(sweep, sweep->top, !side);
        if (!passes_whole(sweep, winner, loser))
            break;
        worth = worth_bundling(sweep, winner, loser.width, highest_other(sweep, loser));
        if (!worth && count > 0)
            break;
        losers[count++] = loser;
        winner = band_rest(winner, loser.width, sweep->forward);
        if (!lower_top(sweep, loser.width))
            return false;
    }
    sweep->steps += count;
    note_best(sweep, first, first.width - winner.width);
    if (winner.width > 0)
        add_band(sweep, side, winner);
    return land(sweep, !side, first.other, losers, count);
}

// A winner that overlaps its own image meets the same losers again and again, one period lower each
// time. Limits never rise as the top falls, so if the top loser comes round some laps later to the
// same limit, no lap between has a match of its own. Returns the most laps for which that is sure.
SPECIALIZED word even_laps(struct band winner, struct band loser, bool forward)
{
    word period = winner.end - winner.other;
    word most = (winner.width - 1) / period;
    if (loser.common <= winner.common)
        return forward ? most : min_word(most, (winner.common - loser.common) / period);
    return !forward && loser.common - winner.common == period ? most : 0;
}

static bool run_laps(struct sweep *sweep, unsigned side, word laps)
{
    const struct band winner = *top_band(sweep, sweep->top, side);
    const struct band first = *top_band(sweep, sweep->top, !side);
    word period = winner.end - winner.other;
    word shift = laps * period;
    note_best(sweep, first.common > winner.common ? first : winner, shift);
    // The winner's match is shortest in the first lap under FL, and in the last under LF.
    struct band worst = sweep->forward ? winner : band_rest(winner, shift - period, false);
    while (sweep->top > winner.other) {
        struct band loser = *top_band(sweep, sweep->top, !side);
        if (loser.end != sweep->top || loser.width > sweep->top - winner.other)
            return refuse(sweep);
        if (is_bundle(sweep, loser)) {
            open_bundle(sweep, !side);
            continue;
        }
        add_joined(sweep, side, loser.end - shift, loser, worst.common);
        worst = band_rest(worst, loser.width, sweep->forward);
        sweep->steps++;
        if (!lower_top(sweep, loser.width))
            return false;
    }
    if (!lower_top(sweep, shift - period))
        return false;
    add_band(sweep, side, band_rest(winner, shift, sweep->forward));
    return true;
}

SPECIALIZED bool has_room_for_laps(struct band winner)
{
    return winner.width / 2 > winner.end - winner.other;
}

SPECIALIZED bool has_laps(struct band winner, struct band loser, bool forward)
{
    return has_room_for_laps(winner) && even_laps(winner, loser, forward) > 1;
}

// Most steps pass one loser after another through the same winner: its match is no shorter than
// theirs, and they land below `floor`, the lowest end of the top's block. This takes such steps for
// as long as the winner stays in that block and is not used up. Returns their number.
SPECIALIZED word pass_losers(struct sweep *sweep, struct band *winner, unsigned side, word floor,
                             bool forward)
{
    const struct band_outlet outlet = band_queue_outlet(&sweep->queue);
    const word period = winner->end - winner->other;
    const word bottom = max_word(winner->end - winner->width, floor - 1);
    const word limit = forward ? winner->end + winner->common : winner->end - winner->common;
    const struct band *next = top_band(sweep, winner->end, !side);
    word top = winner->end;
    word count = 0;
    for (; count < MOST_PASSES; count++) {
        struct band loser = *next;
        if (loser.end != top || loser.other >= floor || loser.width >= top - bottom ||
            loser.common > (forward ? limit - top : top - limit))
            break;
        word landing = top - period;
        word end = max_word(landing, loser.other);
        *(struct band *)band_outlet_add(outlet, end, side ^ (landing > loser.other), sizeof loser) =
            (struct band){end, min_word(landing, loser.other), loser.width, loser.common};
        top -= loser.width;
        next -= 2 * (size_t)loser.width;
    }
    *winner = band_rest(*winner, winner->end - top, forward);
    return count;
}

// Takes plain steps for as long as the top stays in its block. Both top bands are plain at first,
// and the first step is always taken. Returns the new top.
SPECIALIZED word run_steps(struct sweep *sweep, word top, bool forward)
{
    struct matches *matches = sweep->matches;
    struct match *last = &matches->items[matches->last];
    const word floor = top - top % BLOCK_POSITIONS;
    const word lowest = max_word(floor, 2);
    uint64_t steps = 0;
    word streak = 0;
    unsigned side = LEAVING;
    struct band winner = *top_band(sweep, top, LEAVING);
    struct band loser = *top_band(sweep, top, ARRIVING);
    for (;;) {
        if (loser.width > winner.width) {
            struct band wider = loser;
            loser = winner;
            winner = wider;
            side = !side;
        }
        bool worth = worth_bundling(sweep, winner, loser.width, loser.other) &
                     (loser.common <= winner.common);
        streak = word_if(worth, streak + 1);
        if (UNLIKELY(has_laps(winner, loser, forward) || streak >= BUNDLE_STREAK) && steps > 0) {
            add_band(sweep, !side, loser);
            break;
        }
        steps++;
        bool better = loser.common > winner.common;
        word other = better ? loser.other : winner.other;
        word common = max_word(loser.common, winner.common);
        add_joined(sweep, side, winner.other, loser, winner.common);
        winner = band_rest(winner, loser.width, forward);
        if (winner.width > WIDE_WINNER && !better && winner.end >= floor && winner.other < floor &&
            !has_room_for_laps(winner)) {
            word passes = pass_losers(sweep, &winner, side, floor, forward);
            steps += passes;
            streak = word_if(passes == MOST_PASSES, streak);
        }
        last = note_match(last, top, top - winner.end, other, common, forward);
        top = winner.end;
        if (UNLIKELY(top < lowest))
            break;
        loser = *top_band(sweep, top, !side);
        if (UNLIKELY(loser.end != top || loser.other >= top))
            break;
        if (winner.width == 0) {
            winner = *top_band(sweep, top, side);
            if (UNLIKELY(winner.end != top || winner.other >= top)) {
                winner.width = 0;
                break;
            }
        }
    }
    if (winner.width > 0)
        add_band(sweep, side, winner);
    matches->last = (uint64_t)(last - matches->items);
    sweep->steps += steps;
    return top;
}

static word run_steps_forward(struct sweep *sweep)
{
    return run_steps(sweep, sweep->top, true);
}

static word run_steps_backward(struct sweep *sweep)
{
    return run_steps(sweep, sweep->top, false);
}

// Does whatever the two top bands call for.
static bool take_turn(struct sweep *sweep)
{
    const struct band *bands = top_band(sweep, sweep->top, LEAVING);
    for (unsigned side = LEAVING; side <= ARRIVING; side++)
        if (bands[side].end != sweep->top || bands[side].other == sweep->top)
            return refuse(sweep);
    unsigned side = bands[ARRIVING].width > bands[LEAVING].width;
    struct band winner = bands[side];
    struct band loser = bands[!side];
    if (is_bundle(sweep, winner)) {
        open_bundle(sweep, side);
        return true;
    }
    if (has_laps(winner, loser, sweep->forward) && !is_bundle(sweep, loser))
        return run_laps(sweep, side, even_laps(winner, loser, sweep->forward));
    if (!has_room_for_laps(winner) && passes_whole(sweep, winner, loser) &&
        (is_bundle(sweep, loser) || worth_bundling(sweep, winner, loser.width, loser.other)))
        return hand_down(sweep, side);
    if (is_bundle(sweep, loser)) {
        open_bundle(sweep, !side);
        return true;
    }
    return lower_top(sweep,
                     sweep->top - (sweep->forward ? run_steps_forward : run_steps_backward)(sweep));
}

static bool start(struct sweep *sweep)
{
    for (unsigned side = LEAVING; side <= ARRIVING; side++) {
        sweep->lists[side] = links_open_list(index_links(sweep->part->index), side);
        if (sweep->lists[side].left > 0 && !links_read(&sweep->lists[side], &sweep->next[side]))
            return refuse(sweep);
    }
    bool second_thread =
        sweep->part->limits.second_thread ||
        (sweep->part->second_thread && sweep->part->index->info.links >= LINKS_PER_THREAD);
    return band_queue_open(&sweep->queue, sweep->n, sizeof(struct band), second_thread,
                           sweep->error) &&
           band_queue_start(&sweep->queue, sizeof(struct band)) && make_room(sweep);
}

enum induced phi_sweep(const struct part *part, struct matches *matches, uint64_t *budget,
                       struct error *error)
{
    const struct params *params = &part->index->params;
    struct sweep sweep = {
        .queue = {.gather = gather, .context = &sweep, .always_shares = part->limits.second_thread},
        .bundles.unused = NO_BUNDLE,
        .matches = matches,
        .n = (word)params->n,
        .top = (word)params->n,
        .forward = params_forward(params),
        .hops = (int64_t)min_u64(FEWEST_HOPS + params->n / SYMBOLS_PER_HOP, MOST_HOPS),
        .budget = *budget,
        .reported_top = params->n,
        .part = part,
        .error = error};
    bool ok = start(&sweep);
    while (ok && sweep.top > 1)
        ok = take_turn(&sweep);
    band_queue_free(&sweep.queue);
    memory_free(sweep.bundles.items);
    if (error->kind == ERROR_NONE && sweep.steps > *budget)
        return INDUCTION_OVER_BUDGET;
    *budget -= sweep.steps;
    return ok ? INDUCTION_DONE : INDUCTION_FAILED;
}
