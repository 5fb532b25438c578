// Each lane walks from one checkpoint to the next, and writes its symbols where they belong.
#include "extract/text_window.h"

#include "base/symbols.h"
#include "index/lanes.h"

// The window holds this many intervals for each thread, within the bounds on its bytes.
enum { INTERVALS_PER_THREAD = 8 * LANES, LEAST_BYTES = 2 << 20, MOST_BYTES = 32 << 20 };

enum { SYMBOLS_PER_THREAD = 1 << 16, INTERVALS_PER_CLAIM = 16, ROUNDS_PER_REPORT = 1 << 12 };

// Each thread has this many symbols past the capacity, for what its lanes write outside the
// stretch.
enum { SPARE = 64 };

bool text_window_open(struct text_window *window, const r2z_index *index, uint64_t longest,
                      uint32_t threads, struct progress progress, struct error *error)
{
    const struct params *params = &index->params;
    *window = (struct text_window){.width = symbol_bytes((unsigned)params->value_bits),
                                   .index = index,
                                   .threads = threads_count(threads, index->params.n),
                                   .team = {.progress = progress, .error = error}};
    uint64_t wanted =
        min_u64(params->interval, MOST_BYTES) * INTERVALS_PER_THREAD * window->threads;
    window->capacity =
        min_u64(longest, min_u64(max_u64(wanted, LEAST_BYTES), MOST_BYTES / window->width));
    for (uint64_t symbol = 0; symbol < min_u64(params->sigma, sizeof window->values); symbol++)
        window->values[symbol] = (uint8_t)index_value(index, symbol);
    window->bytes = memory_new(window->capacity + (uint64_t)SPARE * (window->threads + 1),
                               window->width, error);
    return window->bytes != NULL;
}

void text_window_close(struct text_window *window)
{
    memory_free(window->bytes);
}

// A lane's clock is its time.
static bool start_lane(struct text_window *window, struct claim *claim, struct lanes *lanes,
                       size_t i)
{
    const r2z_index *index = window->index;
    uint64_t interval = index->params.interval;
    uint64_t checkpoint =
        claim_next(claim, &window->claimed, interval < 4096 ? INTERVALS_PER_CLAIM : 1);
    if (checkpoint > (window->end - 1) / interval)
        return false;
    struct place place = table_unpack_place(
        index_table(index), packed_get(index_array(index, SECTION_CHECKPOINTS), checkpoint));
    if (place.row >= index->params.rows) {
        window->lost = true;
        return false;
    }
    lanes_set(lanes, i, place, checkpoint * interval,
              min_u64((checkpoint + 1) * interval, window->end) - 1, 0);
    lanes_request(lanes, index_table(index), i, false);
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
            (window->lost || !member_advance(member, rounds > 0 ? ROUNDS_PER_REPORT : 0)))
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
    struct team *team = &window->team;
    window->start = start;
    window->end = end;
    team->done = 0;
    window->claimed = start / window->index->params.interval;
    team->size = (unsigned)min_u64(window->threads, (end - start) / SYMBOLS_PER_THREAD + 1);
    return team_run(team, team->size, spell_any, window) &&
           (!window->lost || index_refuse(window->index, SECTION_MOVES, 0, team->error));
}
