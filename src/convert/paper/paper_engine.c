// Nishimoto and Tabei's conversion as published: predecessor searches for access, LF and backward
// search, and Algorithm 2 for the range-more-than query (RMTQ). greedy.c is their Algorithm 1.
//
// Positions count from 0. The SA value at a position is n minus the time of its visit, so "larger
// than k" reads "before now". spec/algorithms.md has the table of the paper's letters.
#include "convert/paper/paper_engine.h"

#include "convert/engine.h"
#include "index/rmq.h"

struct place paper_locate(const r2z_index *index, uint64_t position)
{
    uint64_t row = predecessor_find(index_set(index, SECTION_L_STARTS), position);
    return (struct place){row, position - predecessor_get(index_set(index, SECTION_L_STARTS), row)};
}

// Lemmas 5 and 9: C[c] + rank(L, c, position), the position itself not counted. The arrays B_c
// and V_c of all symbols stand one after another in f_order and f_starts.
uint64_t paper_rank(const r2z_index *index, uint64_t symbol, uint64_t position)
{
    if (position >= index->params.n) {
        symbol++;
        position = 0;
    }
    struct place place = paper_locate(index, position);
    uint64_t rank = index_f_rank(index, symbol, place.row);
    if (rank == index->params.rows)
        return index->params.n;
    bool inside = table_get(index_table(index), place.row).symbol == symbol;
    return predecessor_get(index_set(index, SECTION_F_STARTS), rank) + (inside ? place.offset : 0);
}

// One subarray of the partitioned suffix array: the image in F of a row of L.
struct subarray {
    uint64_t rank, row;
    uint64_t start, end;
};

static struct subarray subarray_at(const r2z_index *index, uint64_t symbol, uint64_t position)
{
    uint64_t rank = predecessor_find(index_set(index, SECTION_F_STARTS), position);
    uint64_t row = index_f_row(index, symbol, rank);
    uint64_t start = predecessor_get(index_set(index, SECTION_F_STARTS), rank);
    return (struct subarray){rank, row, start, start + table_get(index_table(index), row).length};
}

static bool holds(const struct paper_search *search, uint64_t position)
{
    return search->begin <= position && position < search->end;
}

// Algorithm 2, with Lemmas 2 and 3: the RMTQ in case (B). Returns a stamp, or NO_STAMP.
static uint64_t query_case_b(const r2z_index *index, const struct open_close *open_close,
                             const struct paper_search *search, struct subarray first,
                             struct subarray last, uint64_t now)
{
    uint64_t close = open_close_get(open_close, first.row, BELOW, false);
    if (close > 0 && holds(search, first.start + close - 1))
        return open_close_stamp(open_close, first.row, BELOW);
    uint64_t open = open_close_get(open_close, last.row, ABOVE, false);
    if (open > 0 && holds(search, last.end - open))
        return open_close_stamp(open_close, last.row, ABOVE);
    uint64_t earliest = rmq_min(index_array(index, SECTION_EARLIEST),
                                index_array(index, SECTION_RMQ), first.rank + 1, last.rank);
    return earliest < now ? earliest + 1 : NO_STAMP;
}

bool paper_extend(const r2z_index *index, const struct open_close *open_close,
                  struct paper_search *search, uint64_t symbol, uint64_t now)
{
    // Backward search.
    search->begin = paper_rank(index, symbol, search->begin);
    search->end = paper_rank(index, symbol, search->end);
    struct subarray first = subarray_at(index, symbol, search->begin);
    struct subarray last = subarray_at(index, symbol, search->end - 1);

    // Lemma 1, case (A): strictly inside one subarray, the last answer moves along.
    if (first.start < search->begin && search->end < first.end)
        return true;
    uint64_t stamp = query_case_b(index, open_close, search, first, last, now);
    if (stamp != NO_STAMP)
        search->distance = now + 1 - stamp;
    return stamp != NO_STAMP;
}

struct paper_engine {
    struct engine engine;
    const r2z_index *index;
    struct open_close open_close;
    uint64_t position; // the paper's y
    struct place place;
    struct move row;
    struct paper_search searches[MATCHERS];
};

// Lemma 11: access.
static void arrive(struct paper_engine *paper, uint64_t position)
{
    paper->position = position;
    paper->place = paper_locate(paper->index, position);
    paper->row = table_get(index_table(paper->index), paper->place.row);
}

static uint64_t position_of(const r2z_index *index, struct place place)
{
    return predecessor_get(index_set(index, SECTION_L_STARTS),
                           min_u64(place.row, index->params.rows - 1)) +
           place.offset;
}

static bool advance(struct engine *engine, uint64_t limit, unsigned matchers)
{
    (void)limit, (void)matchers;
    struct paper_engine *paper = (struct paper_engine *)engine;
    const r2z_index *index = paper->index;
    struct place place = paper->place;
    struct visit visit = {place.row, {place.offset, paper->row.length - 1 - place.offset}};
    open_close_enter(&paper->open_close, visit, engine->time++, false);
    // LF has no meaning at an end marker, whose row names the start of the next string.
    arrive(paper, paper->row.symbol == index->params.marker
                      ? position_of(index, paper->row.to)
                      : paper_rank(index, paper->row.symbol, paper->position));
    return true;
}

static bool ready(const struct engine *engine, uint64_t since)
{
    (void)engine, (void)since;
    return true;
}

static void begin(struct engine *engine, unsigned matcher)
{
    struct paper_engine *paper = (struct paper_engine *)engine;
    paper->searches[matcher] = (struct paper_search){0, paper->index->params.n, 0};
}

static bool extend(struct engine *engine, unsigned matcher)
{
    struct paper_engine *paper = (struct paper_engine *)engine;
    return paper->row.symbol != paper->index->params.marker &&
           paper_extend(paper->index, &paper->open_close, &paper->searches[matcher],
                        paper->row.symbol, engine->time);
}

static uint64_t distance(struct engine *engine, unsigned matcher)
{
    return ((struct paper_engine *)engine)->searches[matcher].distance;
}

static uint64_t symbol(const struct engine *engine)
{
    return ((const struct paper_engine *)engine)->row.symbol;
}

static void close_engine(struct engine *engine)
{
    open_close_free(&((struct paper_engine *)engine)->open_close);
    memory_free(engine);
}

struct engine *paper_open(const r2z_index *index, uint64_t split, struct error *error)
{
    static const struct engine_calls calls = {advance,  ready,  begin,       extend,
                                              distance, symbol, close_engine};
    struct paper_engine *paper = memory_new(1, sizeof *paper, error);
    if (paper == NULL)
        return NULL;
    struct split start = index_split(index, split);
    paper->engine = (struct engine){&calls, start.time};
    paper->index = index;
    arrive(paper, position_of(index, start.place));
    if (open_close_load(&paper->open_close, index, split, error))
        return &paper->engine;
    close_engine(&paper->engine);
    return NULL;
}
