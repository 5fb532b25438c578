// The move engine: the walker fills a window, and one tight loop passes all the visits on which no
// matcher has anything to do.
#include "convert/engine.h"
#include "convert/move/backward.h"
#include "convert/move/forward.h"
#include "convert/move/walker.h"

// How many steps ahead the open/close entries are requested from memory.
enum { LOOKAHEAD = 96 };

// Visits that need a matcher come in bursts, so the rows of the next few are requested too.
enum { ROWS_AHEAD = 4 };

struct move_engine {
    struct engine engine;
    const r2z_index *index;
    struct error *error;
    bool forward;
    struct walker walker;
    struct open_close open_close;
    struct visit visit; // at the engine's time
    uint64_t requested; // the rows of the visits before this time have been requested

    struct extension_cache cache;
    struct backward searches[MATCHERS];
    struct neighbours neighbours;
    struct forward matches[MATCHERS];
};

// Enters the visit at `time`, and then each one before `limit` that has the room that is needed.
// Returns the time of the first that it did not enter.
SPECIALIZED uint64_t glide(struct move_engine *move, uint64_t time, uint64_t limit,
                           const uint64_t needed[2], bool forward, bool compact)
{
    const struct open_close open_close = move->open_close;
    const void *window = move->walker.window;
    const uint64_t start = move->walker.start;
    const uint64_t above = needed[ABOVE];
    const uint64_t below = needed[BELOW];
    struct visit visit = window_get(window, time - start, compact);
    do {
        uint64_t ahead = window_get(window, time - start + LOOKAHEAD, compact).row;
        __builtin_prefetch(open_close_address(&open_close, ahead, compact), 1);
        if (UNLIKELY((int)open_close_widens(&open_close, visit, ABOVE, compact) |
                     open_close_widens(&open_close, visit, BELOW, compact))) {
            if (forward) {
                neighbours_enter(&move->neighbours, &open_close, visit, time, compact);
            } else {
                for (unsigned i = 0; i < MATCHERS; i++)
                    backward_protect(&move->searches[i], visit);
                open_close_enter(&open_close, visit, time, compact);
            }
        }
        visit = window_get(window, ++time - start, compact);
    } while (time < limit && visit.room[ABOVE] >= above && visit.room[BELOW] >= below);
    move->visit = visit;
    return time;
}

SPECIALIZED void request_rows(struct move_engine *move, bool compact)
{
    uint64_t time = max_u64(move->requested, move->engine.time + 1);
    for (move->requested = move->engine.time + ROWS_AHEAD; time < move->requested; time++) {
        uint64_t row = window_get(move->walker.window, time - move->walker.start, compact).row;
        __builtin_prefetch(table_address(index_table(move->index), row, compact));
    }
}

SPECIALIZED bool advance(struct engine *engine, uint64_t limit, unsigned matchers, bool forward,
                         bool compact)
{
    struct move_engine *move = (struct move_engine *)engine;
    uint64_t needed[2] = {0, 0};
    for (unsigned i = 0; i < matchers; i++) {
#pragma GCC unroll 2
        for (enum flank flank = ABOVE; flank <= BELOW; flank++)
            needed[flank] =
                max_u64(needed[flank], forward ? forward_room(&move->matches[i], flank)
                                               : backward_room(&move->searches[i], flank));
    }
    limit = matchers > 0 ? min_u64(limit, move->walker.end) : 0;
    engine->time = glide(move, engine->time, limit, needed, forward, compact);
    request_rows(move, compact);
    if (UNLIKELY(engine->time == move->walker.end) && engine->time < move->index->params.n) {
        if (!walker_fill(&move->walker, move->error))
            return false;
        move->visit = window_get(move->walker.window, 0, compact);
    }
    return true;
}

static uint64_t symbol(const struct engine *engine)
{
    const struct move_engine *move = (const struct move_engine *)engine;
    return table_get(index_table(move->index), move->visit.row).symbol;
}

static void close_engine(struct engine *engine)
{
    struct move_engine *move = (struct move_engine *)engine;
    successor_set_free(&move->neighbours.walked);
    open_close_free(&move->open_close);
    memory_free(move->cache.memory, move->walker.window, move);
}

static bool advance_any(struct engine *engine, uint64_t limit, unsigned matchers)
{
    const struct move_engine *move = (const struct move_engine *)engine;
    if (move->forward)
        return move->walker.compact ? advance(engine, limit, matchers, true, true)
                                    : advance(engine, limit, matchers, true, false);
    return move->walker.compact ? advance(engine, limit, matchers, false, true)
                                : advance(engine, limit, matchers, false, false);
}

static bool ready(const struct engine *engine, uint64_t since)
{
    const struct move_engine *move = (const struct move_engine *)engine;
    return !move->forward || neighbours_known(&move->neighbours, since);
}

static void begin(struct engine *engine, unsigned matcher)
{
    struct move_engine *move = (struct move_engine *)engine;
    if (move->forward)
        forward_begin(&move->matches[matcher], &move->neighbours, engine->time);
    else
        backward_begin(&move->searches[matcher]);
}

static bool extend(struct engine *engine, unsigned matcher)
{
    struct move_engine *move = (struct move_engine *)engine;
    return move->forward ? forward_extend(&move->matches[matcher], move->index, &move->visit)
                         : backward_extend(&move->searches[matcher], &move->visit, engine->time);
}

static uint64_t distance(struct engine *engine, unsigned matcher)
{
    struct move_engine *move = (struct move_engine *)engine;
    return move->forward ? move->matches[matcher].distance
                         : backward_distance(&move->searches[matcher]);
}

struct engine *move_open(const r2z_index *index, uint64_t split, struct error *error)
{
    static const struct engine_calls calls = {advance_any, ready,  begin,       extend,
                                              distance,    symbol, close_engine};
    struct move_engine *move = memory_new(1, sizeof *move, error);
    if (move == NULL)
        return NULL;
    struct split start = index_split(index, split);
    move->engine = (struct engine){&calls, start.time};
    move->forward = params_forward(&index->params);
    move->index = index;
    move->error = error;
    for (unsigned i = 0; i < MATCHERS; i++)
        move->searches[i] = (struct backward){
            .index = index, .open_close = &move->open_close, .cache = &move->cache};
    if (!walker_open(&move->walker, index, start, error) ||
        !open_close_load(&move->open_close, index, split, error) ||
        !(move->forward ? neighbours_open(&move->neighbours, index, &move->open_close, split, error)
                        : extension_cache_open(&move->cache, &index->params, error)) ||
        !walker_fill(&move->walker, move->error)) {
        close_engine(&move->engine);
        return NULL;
    }
    move->visit = window_get(move->walker.window, 0, move->walker.compact);
    return &move->engine;
}
