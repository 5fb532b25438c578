// The checkpoints cut each span into legs. Each lane walks one leg, and writes its symbols where
// they belong. A span's first leg starts at no checkpoint, so a first pass finds those places.
#include "extract/text_window.h"

#include <stdlib.h>

#include "base/symbols.h"
#include "index/lanes.h"
#include "index/strings.h"

// The window holds this many intervals for each thread, within the bounds on its bytes.
enum { INTERVALS_PER_THREAD = 8 * LANES, LEAST_BYTES = 2 << 20, MOST_BYTES = 32 << 20 };

enum { SYMBOLS_PER_THREAD = 1 << 16, INTERVALS_PER_CLAIM = 16, ROUNDS_PER_REPORT = 1 << 12 };

// Each thread has this many symbols past the capacity, for what its lanes write outside the
// stretch.
enum { SPARE = 64 };

// Lanes compare their clocks by subtracting, and a caller multiplies the length by the width.
#define LONGEST_TEXT (UINT64_C(1) << 59)

struct span {
    uint64_t time;      // of its start in the index's walk
    uint64_t at;        // the same in the joined text
    uint64_t first_leg; // the legs of all the spans are numbered in that text's order
    struct place place; // at that time
};

// The leg of a position of the joined text that lies in this span.
static uint64_t leg_at(const struct text_window *window, const struct span *span, uint64_t at)
{
    uint64_t interval = window->index->params.interval;
    return span->first_leg + (span->time % interval + at - span->at) / interval;
}

// The last span that starts by a leg, or else by a position of the joined text.
static const struct span *find_span(const struct text_window *window, uint64_t value, bool is_leg)
{
    const struct span *first = window->spans;
    for (uint64_t count = window->count; count > 1; count -= count / 2) {
        const struct span *middle = first + count / 2;
        first = (is_leg ? middle->first_leg : middle->at) <= value ? middle : first;
    }
    return first;
}

bool text_window_add(struct text_window *window, uint64_t start, uint64_t end)
{
    uint64_t at = window->length;
    const struct span *last = window->count > 0 ? &window->spans[window->count - 1] : NULL;
    if ((window->length += end - start) >= LONGEST_TEXT)
        return FAIL(window->stage.error, R2Z_LIMIT, NULL, "the regions together pass 2^59 symbols");
    if (start == end || (last != NULL && last->time + (at - last->at) == start))
        return true;
    struct span span = {start, at,
                        .first_leg = last != NULL ? leg_at(window, last, at - 1) + 1 : 0};
    if (!MEMORY_GROW(window->spans, window->room, window->count + 1, window->stage.error))
        return false;
    window->spans[window->count++] = span;
    return true;
}

bool text_window_add_all(struct text_window *window, const r2z_index *index)
{
    if (!index_is_selection(index))
        return text_window_add(window, 0, params_length(&index->params));
    bool ok = true;
    for (uint64_t i = 0; ok && i < index->info.strings; i++)
        ok = text_window_add(window, strings_time(index->whole, strings_origin(index, i)),
                             strings_time(index->whole, strings_origin(index, i) + 1));
    return ok;
}

static bool report(void *context, uint64_t steps)
{
    struct text_window *window = context;
    return stage_report(&window->stage, window->done + min_u64(steps, window->pending));
}

// Runs walks of about so many steps.
static bool walk(struct text_window *window, void (*work)(void *, const struct member *),
                 uint64_t steps)
{
    struct team *team = &window->team;
    team->done = 0;
    team->size = (unsigned)min_u64(window->threads, steps / SYMBOLS_PER_THREAD + 1);
    window->pending = steps;
    bool ok = team_run(team, team->size, work, window) &&
              (!window->lost || index_refuse(window->index, SECTION_MOVES, 0, team->error));
    window->done += steps;
    return ok && report(window, 0);
}

static struct place checkpoint_place(struct text_window *window, uint64_t checkpoint)
{
    const r2z_index *index = window->index;
    struct place place = table_unpack_place(
        index_table(index), packed_get(index_array(index, SECTION_CHECKPOINTS), checkpoint));
    if (place.row < index->params.rows)
        return place;
    window->lost = true;
    return (struct place){0, 0};
}

static uint64_t claim_one(struct text_window *window, struct claim *claim)
{
    return claim_next(claim, &window->claimed,
                      window->index->params.interval < 4096 ? INTERVALS_PER_CLAIM : 1);
}

// Whether that span, by time, is the first to start in its checkpoint's interval.
static bool opens_interval(const struct text_window *window, uint64_t rank)
{
    uint64_t interval = window->index->params.interval;
    return rank == 0 ||
           window->by_time[rank - 1]->time / interval != window->by_time[rank]->time / interval;
}

// In the first pass a lane's clock is the index's time, and its tag the rank of the next span. This
// gives its place to the spans that start there. False if no other starts in its interval.
static bool seek_on(struct text_window *window, struct lanes *lanes, size_t i, struct place place,
                    uint64_t time, uint64_t rank)
{
    while (window->by_time[rank]->time == time) {
        window->by_time[rank++]->place = place;
        if (rank == window->count || opens_interval(window, rank))
            return false;
    }
    lanes_set(lanes, i, place, time, window->by_time[rank]->time - 1, rank);
    return true;
}

static bool seek_anew(struct text_window *window, struct claim *claim, struct lanes *lanes,
                      size_t i)
{
    uint64_t interval = window->index->params.interval;
    for (uint64_t rank; (rank = claim_one(window, claim)) < window->count;) {
        uint64_t checkpoint = window->by_time[rank]->time / interval;
        if (opens_interval(window, rank) &&
            seek_on(window, lanes, i, checkpoint_place(window, checkpoint), checkpoint * interval,
                    rank))
            return true;
    }
    return false;
}

VECTORIZED static void seek_starts(void *context, const struct member *member)
{
    struct text_window *window = context;
    const struct move_table table = *index_table(window->index);
    struct lanes lanes;
    lanes_open(&lanes, &table);
    struct claim claim = {0, 0};
    while (lanes.count < LANES && seek_anew(window, &claim, &lanes, lanes.count))
        continue;
    union lane_array due = {0};
    for (uint64_t rounds = 1; lanes.count > 0; rounds++) {
        struct round round = {0};
        while (lanes_round(&lanes, &table, false, &round))
            due.block[round.block] = round.due;
        if (lanes_any(&round.any_lost))
            window->lost = true;
        for (size_t i = lanes_any(&round.any_due) ? lanes.count : 0; i-- > 0;)
            if (due.lane[i] &&
                !seek_on(window, &lanes, i, (struct place){lanes.row.lane[i], lanes.offset.lane[i]},
                         lanes.clock.lane[i], lanes.tag.lane[i]) &&
                !seek_anew(window, &claim, &lanes, i))
                lanes_remove(&lanes, i);
        if (rounds % ROUNDS_PER_REPORT == 0 &&
            (window->lost || !member_advance(member, ROUNDS_PER_REPORT * lanes.count)))
            return;
    }
}

static int compare_times(const void *a, const void *b)
{
    uint64_t left = (*(struct span *const *)a)->time, right = (*(struct span *const *)b)->time;
    return (left > right) - (left < right);
}

bool text_window_open(struct text_window *window, uint32_t threads)
{
    const struct params *params = &window->index->params;
    struct error *error = window->stage.error;
    window->width = symbol_bytes((unsigned)params->value_bits);
    window->threads = threads_count(threads, params->n);
    window->team = (struct team){.progress = {report, window}, .error = error};
    uint64_t wanted =
        min_u64(params->interval, MOST_BYTES) * INTERVALS_PER_THREAD * window->threads;
    window->capacity =
        min_u64(window->length, min_u64(max_u64(wanted, LEAST_BYTES), MOST_BYTES / window->width));
    for (uint64_t symbol = 0; symbol < min_u64(params->sigma, sizeof window->values); symbol++)
        window->values[symbol] = (uint8_t)index_value(window->index, symbol);
    window->bytes = memory_new(window->capacity + (uint64_t)SPARE * (window->threads + 1),
                               window->width, error);
    window->by_time = memory_new(window->count, sizeof(void *), error);
    if (window->bytes == NULL || window->by_time == NULL)
        return false;
    for (uint64_t i = 0; i < window->count; i++)
        window->by_time[i] = &window->spans[i];
    qsort(window->by_time, (size_t)window->count, sizeof(void *), compare_times);
    uint64_t steps = 0;
    for (uint64_t rank = 0; rank < window->count; rank++)
        if (rank + 1 == window->count || opens_interval(window, rank + 1))
            steps += window->by_time[rank]->time % params->interval;
    window->stage.total = steps + window->length;
    return walk(window, seek_starts, steps);
}

void text_window_close(struct text_window *window)
{
    memory_free(window->bytes, window->spans, window->by_time);
}

// Here a lane's clock is its position in the joined text.
static bool start_lane(struct text_window *window, struct claim *claim, struct lanes *lanes,
                       size_t i)
{
    uint64_t interval = window->index->params.interval, leg = claim_one(window, claim);
    if (leg > window->last_leg)
        return false;
    const struct span *span = find_span(window, leg, true);
    uint64_t checkpoint = span->time / interval + (leg - span->first_leg);
    uint64_t leg_end = span->at + (checkpoint + 1) * interval - span->time;
    uint64_t span_end = span + 1 < window->spans + window->count ? span[1].at : window->length;
    bool is_first = leg == span->first_leg;
    lanes_set(lanes, i, is_first ? span->place : checkpoint_place(window, checkpoint),
              is_first ? span->at : leg_end - interval,
              min_u64(min_u64(leg_end, span_end), window->end) - 1, 0);
    lanes_request(lanes, index_table(window->index), i, false);
    return true;
}

// Every tick writes a symbol at its lane's clock, where the tick that does step overwrites it.
SPECIALIZED void spell(struct text_window *window, const struct member *member, bool plain)
{
    const struct move_table table = *index_table(window->index);
    lane_vector start, spare;
    lanes_spread(&start, window->start);
    lanes_spread(&spare, window->capacity + (uint64_t)SPARE * (member->number + 1));
    uint8_t *bytes = window->bytes;
    struct lanes lanes;
    lanes_open(&lanes, &table);
    struct claim claim = {0, 0};
    while (lanes.count < LANES && start_lane(window, &claim, &lanes, lanes.count))
        continue;
    union lane_array slots = {0}, symbols = {0}, due = {0};
    for (uint64_t rounds = 1; lanes.count > 0; rounds++) {
        struct round round = {0};
        while (lanes_round(&lanes, &table, plain, &round)) {
            lane_vector inside =
                (LANES_LESS(round.clock, start) - 1) & lanes.live.block[round.block];
            slots.block[round.block] = ((round.clock - start) & inside) | (spare & ~inside);
            symbols.block[round.block] = round.symbol;
            due.block[round.block] = round.due;
        }
        for (size_t first = 0; first < round.blocks_done * BLOCK_LANES; first += BLOCK_LANES) {
#pragma GCC unroll 8
            for (size_t i = first; i < first + BLOCK_LANES; i++) {
                if (plain)
                    bytes[slots.lane[i]] = window->values[symbols.lane[i]];
                else
                    store_le(bytes + slots.lane[i] * window->width, window->width,
                             index_value(window->index, symbols.lane[i]));
            }
        }
        if (lanes_any(&round.any_lost))
            window->lost = true;
        for (size_t i = lanes_any(&round.any_due) ? lanes.count : 0; i-- > 0;)
            if (due.lane[i] && !start_lane(window, &claim, &lanes, i))
                lanes_remove(&lanes, i);
        if (rounds % ROUNDS_PER_REPORT == 0 &&
            (window->lost || !member_advance(member, ROUNDS_PER_REPORT * lanes.count)))
            return;
    }
}

VECTORIZED static void spell_any(void *context, const struct member *member)
{
    struct text_window *window = context;
    const struct move_table *table = index_table(window->index);
    if (window->width == 1 && !table->two_words && table->symbol_mask < sizeof window->values)
        spell(window, member, true);
    else
        spell(window, member, false);
}

bool text_window_fill(struct text_window *window, uint64_t start, uint64_t end)
{
    window->start = start;
    window->end = end;
    window->claimed = leg_at(window, find_span(window, start, false), start);
    window->last_leg = leg_at(window, find_span(window, end - 1, false), end - 1);
    return walk(window, spell_any, end - start);
}
