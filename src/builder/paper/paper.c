// Makes the paper's sections in the order of the file, and frees each as soon as it is written.
#include "builder/paper/paper.h"

bool paper_begin(struct paper *paper, struct run_array *rows, const struct string_end *ends)
{
    const struct params *params = paper->params;
    bool forward = params_forward(params);
    struct move_table table =
        table_view(params, memory_new(params->rows, (size_t)params->row_bytes, paper->team->error));
    bool ok = table.bytes != NULL &&
              (!forward ||
               section_allocate(SECTION_L_ORDER, 0, params, &paper->l_order, paper->team->error)) &&
              images_fill_table(rows, params, ends, &table, &paper->l_order, paper->team->error) &&
              section_emit(paper->emitter, SECTION_MOVES, 0, params, table.bytes);
    memory_free(table.bytes);
    records_free(&rows->records);
    return ok && (!forward ||
                  orders_emit_forward(&paper->l_order, params, paper->emitter, paper->team->error));
}

// The move table's place for one in L.
static struct place in_table(const struct paper *paper, struct place place)
{
    if (params_forward(paper->params))
        place.row = packed_get(&paper->l_order, place.row);
    return place;
}

static bool emit_open_close(const struct paper *paper, const struct outermost *outermost,
                            uint64_t split)
{
    const struct params *params = paper->params;
    struct packed values = {0}, stamps = {0};
    bool ok = section_allocate(SECTION_OPEN_CLOSE, split, params, &values, paper->team->error) &&
              section_allocate(SECTION_TIMES, split, params, &stamps, paper->team->error);
    if (ok)
        outermost_write(outermost, &paper->l_order, values, stamps);
    ok = ok && section_emit(paper->emitter, SECTION_OPEN_CLOSE, split, params, values.bytes) &&
         section_emit(paper->emitter, SECTION_TIMES, split, params, stamps.bytes);
    memory_free(values.bytes, stamps.bytes);
    return ok;
}

static bool emit_splits(const struct paper *paper, const uint64_t *times)
{
    const struct params *params = paper->params;
    struct outermost outermost;
    struct packed splits = {0};
    bool ok = outermost_open(&outermost, params, paper->team->error) &&
              section_allocate(SECTION_SPLITS, 0, params, &splits, paper->team->error);
    for (uint64_t split = 0; ok && split < params->splits; split++) {
        // A forward table's time t is the position with time t + 1, and its last goes round.
        struct place place = {paper->visits.first_row, 0};
        if (split == 0)
            place = places_get(&paper->visits.checkpoints, 0);
        else
            ok = outermost_advance(&outermost, times[split] + params_forward(params),
                                   split + 1 == params->splits, &place, paper->induction,
                                   paper->table, paper->team);
        ok = ok && emit_open_close(paper, &outermost, split);
        place = in_table(paper, place);
        packed_put(&splits, 3 * split, times[split]);
        packed_put(&splits, 3 * split + 1, place.row);
        packed_put(&splits, 3 * split + 2, place.offset);
    }
    memory_free(outermost.words);
    ok = ok && section_emit(paper->emitter, SECTION_SPLITS, 0, params, splits.bytes);
    memory_free(splits.bytes);
    return ok;
}

static bool choose_splits(const struct paper *paper)
{
    uint64_t *times = memory_new(paper->params->splits, sizeof *times, paper->team->error);
    bool ok = times != NULL && splits_place(times, &paper->visits, paper->params, paper->team) &&
              emit_splits(paper, times);
    memory_free(times);
    return ok;
}

static bool emit_checkpoints(const struct paper *paper)
{
    const struct move_table table = table_view(paper->params, NULL);
    struct packed checkpoints;
    if (!section_allocate(SECTION_CHECKPOINTS, 0, paper->params, &checkpoints, paper->team->error))
        return false;
    for (uint64_t i = 0; i < checkpoints.count; i++) {
        struct place place = in_table(paper, places_get(&paper->visits.checkpoints, i));
        packed_put(&checkpoints, i, table_pack_place(&table, place));
    }
    bool ok =
        section_emit(paper->emitter, SECTION_CHECKPOINTS, 0, paper->params, checkpoints.bytes);
    memory_free(checkpoints.bytes);
    return ok;
}

bool paper_finish(struct paper *paper, const uint64_t *split_times)
{
    const struct params *params = paper->params;
    return visits_find(paper) &&
           (split_times != NULL ? emit_splits(paper, split_times) : choose_splits(paper)) &&
           emit_checkpoints(paper) &&
           (params_forward(params) || orders_emit_backward(paper->table, &paper->visits, params,
                                                           paper->emitter, paper->team->error));
}

void paper_free(struct paper *paper)
{
    records_free(&paper->visits.rows);
    records_free(&paper->visits.checkpoints.records);
    memory_free(paper->l_order.bytes);
    paper->l_order.bytes = NULL;
}
