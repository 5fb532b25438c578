// A band carries a set: the genomes of the sites from the one that it leaves up to the one where it
// arrives, without the latter. Where a chain ends, a band leads nowhere or comes from nowhere. So
// every site has a band on each side, and the two top bands always end at the top.
//
// The plain rule is one turn. Join the narrower top band, the loser, to the highest sites of the
// other, and unite their sets. If neither has another end, the top sites are first occurrences, and
// that union is all their genomes. run_laps does many turns' work by a division.
#include "sharing/union_log.h"

#include "base/sweep/band_queue.h"

enum { TURNS_PER_REPORT = 1 << 16 };

// The other end of a band that has none. It is below every end.
enum { NOWHERE = 0 };

struct chain_band {
    word end, other; // its higher and its lower end, each as the highest site plus one
    word width;
    word set;
};

enum { BAND_BYTES = STORED(struct chain_band) };

struct chain_state {
    struct band_queue queue;
    const struct chains *chains;
    struct union_log *log;
    struct records unused; // stored: the numbers of variable sets that no band has
    word top, reported_top;
    uint64_t turns;
    struct team *team;
};

static void gather(void *far)
{
    far_bands_gather(far, BAND_BYTES);
}

// Files a band from `start` to `to`, both given by their ends. Its width may be 0.
SPECIALIZED void add_band(struct chain_state *sweep, word start, word to, word width, word set,
                          bool started)
{
    struct chain_band band = {max_word(start, to), min_word(start, to), width, set};
    if (started)
        words_store(band_queue_add(&sweep->queue, band.end, to > start, BAND_BYTES), &band,
                    BAND_BYTES);
    else if (width > 0)
        words_store(far_bands_add(&sweep->queue.far, band.end, to > start, BAND_BYTES), &band,
                    BAND_BYTES);
}

static bool refuse(const struct chain_state *sweep)
{
    return index_refuse(sweep->chains->index, SECTION_LINKS, 0, sweep->team->error);
}

// The sites that no link arrives at, with the links sorted by that end.
static bool add_arrivals(struct chain_state *sweep)
{
    const struct chains chains = *sweep->chains;
    word done = 0;
    for (uint64_t i = 0; i < chains.links.count; i++) {
        word to = (word)records_get(&chains.links, i, chains.to);
        if (to < done)
            return refuse(sweep);
        add_band(sweep, NOWHERE, to, to - done, NO_GENOMES, false);
        done = to + (word)records_get(&chains.links, i, chains.width);
    }
    add_band(sweep, NOWHERE, sweep->top, sweep->top - done, NO_GENOMES, false);
    return true;
}

// The links, sorted by where they leave, and the sites between them. Each gets its string's genome.
static bool add_departures(struct chain_state *sweep)
{
    const struct chains chains = *sweep->chains;
    word done = 0;
    for (uint64_t place = 0, i = 0; place + 1 < chains.order.count; place++) {
        word end = (word)chains_first_site(&chains, place + 1);
        word genome = (word)records_get(&chains.order, place, chains.genome);
        for (word from; i < chains.links.count &&
                        (from = (word)records_get(&chains.links, i, chains.from)) < end;
             i++) {
            word width = (word)records_get(&chains.links, i, chains.width);
            if (from < done)
                return refuse(sweep);
            add_band(sweep, from, NOWHERE, from - done, genome, false);
            done = from + width;
            add_band(sweep, done, (word)records_get(&chains.links, i, chains.to) + width, width,
                     genome, false);
        }
        add_band(sweep, end, NOWHERE, end - done, genome, false);
        done = end;
    }
    return true;
}

// For one block. Each turn removes a site, and adds at most one entry to each array.
static bool make_room(struct chain_state *sweep)
{
    struct union_log *log = sweep->log;
    struct records *arrays[] = {&log->unions, &log->firsts, &log->copies, &sweep->unused};
    for (size_t i = 0; i < sizeof arrays / sizeof arrays[0]; i++)
        if (!records_reserve(arrays[i],
                             arrays[i]->count + 2 * min_u64(sweep->top, BLOCK_POSITIONS) + 2,
                             sweep->team->error))
            return false;
    return true;
}

static bool lower_top(struct chain_state *sweep, word width)
{
    sweep->top -= width;
    if (!band_queue_leaves_block(&sweep->queue, sweep->top))
        return true;
    if (sweep->turns >= TURNS_PER_REPORT) {
        if (!team_advance(sweep->team, sweep->reported_top - sweep->top))
            return false;
        sweep->reported_top = sweep->top;
        sweep->turns = 0;
    }
    return band_queue_descend(&sweep->queue, sweep->top, BAND_BYTES) && make_room(sweep);
}

SPECIALIZED struct chain_band top_band(const struct chain_state *sweep, unsigned side)
{
    struct chain_band band;
    words_load(&band, band_queue_at(&sweep->queue, sweep->top, side, BAND_BYTES), BAND_BYTES);
    return band;
}

SPECIALIZED void release(struct chain_state *sweep, word set)
{
    word_put(sweep->unused.bytes, sweep->unused.count, set);
    sweep->unused.count += set >= sweep->log->first_variable;
}

// The set of a joined band. No two bands share a variable set, so the loser's may change in place.
SPECIALIZED word unite(struct chain_state *sweep, word loser, word winner)
{
    struct union_log *log = sweep->log;
    if (winner == NO_GENOMES || winner == loser)
        return loser;
    word result = loser;
    if (loser < log->first_variable)
        result = sweep->unused.count > 0 ? word_get(sweep->unused.bytes, --sweep->unused.count)
                                         : (word)log->sets++;
    log_union(log, result, loser, winner);
    return result;
}

SPECIALIZED uint8_t *note_sites(struct records *list, const struct chain_state *sweep, word width)
{
    uint8_t *record = record_at(list, list->count++);
    field_put(record, sweep->log->end, sweep->top);
    field_put(record, sweep->log->width, width);
    return record;
}

SPECIALIZED void note_copy(const struct chain_state *sweep, word width, word other)
{
    if (UNLIKELY(sweep->top <= sweep->chains->leading_sites))
        field_put(note_sites(&sweep->log->copies, sweep, width), sweep->log->distance,
                  sweep->top - other);
}

// A winner that overlaps its own image meets the same losers again and again, one period lower each
// time, and only the first lap adds to their sets. This takes them through all but the last lap.
static bool run_laps(struct chain_state *sweep, struct chain_band winner, unsigned side)
{
    word period = winner.end - winner.other, shift = (winner.width - 1) / period * period;
    note_copy(sweep, shift, winner.other);
    while (sweep->top > winner.other) {
        struct chain_band loser = top_band(sweep, !side);
        if (loser.end != sweep->top || loser.width > sweep->top - winner.other)
            return refuse(sweep);
        word landing = sweep->top - shift;
        add_band(sweep, side == LEAVING ? loser.other : landing,
                 side == LEAVING ? landing : loser.other, loser.width,
                 unite(sweep, loser.set, winner.set), true);
        sweep->turns++;
        if (!lower_top(sweep, loser.width))
            return false;
    }
    if (!lower_top(sweep, shift - period))
        return false;
    winner =
        (struct chain_band){sweep->top, winner.other - shift, winner.width - shift, winner.set};
    words_store(band_queue_at(&sweep->queue, sweep->top, side, BAND_BYTES), &winner, BAND_BYTES);
    return true;
}

SPECIALIZED bool take_turn(struct chain_state *sweep)
{
    const word top = sweep->top;
    struct chain_band leaving = top_band(sweep, LEAVING), arriving = top_band(sweep, ARRIVING);
    word highest_other = max_word(leaving.other, arriving.other);
    if (UNLIKELY(leaving.end != top || arriving.end != top || highest_other == top))
        return refuse(sweep);
    unsigned side = arriving.width > leaving.width ? ARRIVING : LEAVING;
    struct chain_band winner = top_band(sweep, side), loser = top_band(sweep, !side);
    if (UNLIKELY(winner.width / 2 > top - winner.other))
        return run_laps(sweep, winner, side);
    if (highest_other == NOWHERE) {
        log_union(sweep->log, NO_GENOMES, loser.set, winner.set);
        note_sites(&sweep->log->firsts, sweep, loser.width);
        release(sweep, loser.set);
    } else {
        note_copy(sweep, loser.width, highest_other);
        add_band(sweep, arriving.other, leaving.other, loser.width,
                 unite(sweep, loser.set, winner.set), true);
    }
    winner = (struct chain_band){top - loser.width,
                                 word_if(winner.other != NOWHERE, winner.other - loser.width),
                                 winner.width - loser.width, winner.set};
    if (winner.width > 0)
        words_store(band_queue_add(&sweep->queue, winner.end, side, BAND_BYTES), &winner,
                    BAND_BYTES);
    else
        release(sweep, winner.set);
    sweep->turns++;
    return lower_top(sweep, loser.width);
}

static void open_log(struct union_log *log, const struct chains *chains)
{
    union_log_open(log, FIRST_GENOME + chains->genomes->count, chain_sweep_most_sets(chains));
    log->end = records_add_field(&log->firsts, chains->sites);
    log->width = records_add_field(&log->firsts, chains->sites);
    log->copies = log->firsts;
    log->distance = records_add_field(&log->copies, chains->sites);
}

bool WORDED(chain_sweep)(struct chains *chains, struct union_log *log, struct team *team)
{
    struct chain_state sweep = {
        .queue = {.gather = gather, .context = &sweep.queue.far, .always_shares = team->eager},
        .chains = chains,
        .log = log,
        .unused.size = WORD_BYTES,
        .top = (word)chains->sites,
        .reported_top = (word)chains->sites,
        .team = team};
    open_log(log, chains);
    bool ok =
        band_queue_open(&sweep.queue, sweep.top, BAND_BYTES,
                        team_members(team, chains->links.count) > 1, team->error) &&
        records_sort(&chains->links, chains->to, chains->sites, team) && add_arrivals(&sweep) &&
        records_sort(&chains->links, chains->from, chains->sites, team) && add_departures(&sweep);
    records_free(&chains->links);
    ok = ok && band_queue_start(&sweep.queue, BAND_BYTES) && make_room(&sweep);
    while (ok && sweep.top > 0)
        ok = take_turn(&sweep);
    band_queue_free(&sweep.queue);
    records_free(&sweep.unused);
    return ok;
}
