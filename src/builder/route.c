// There is one route, with two ends. At depth 0 the gates hold every position and the tunnels have
// one step, so the induction does it all; that suits huge texts with few runs. Narrow tunnels have
// one position, so the walks do it all; that suits texts that hardly repeat, very many splits, and
// those on which the induction passes its budget. But narrow tunnels give no LCPs.
#include "builder/route.h"

#include "builder/footprint.h"
#include "builder/rows/uncrowd.h"

// The induction may take this many turns, which keeps the builder's memory O(r).
enum { TURNS_PER_ROW = 24, SPARE_TURNS = 1 << 22, FIRST_SPARE_TURNS = 1 << 19 };

// With fewer rows for each string, the short LCPs are not worth their search.
enum { ROWS_PER_STRING = 5 };

// In the time that narrow tunnels spend on one position: finding wide gates for one row, taking one
// turn, and undoing one for a split.
enum { ROW_COST = 4, TURN_COST = 6, UNDO_COST = 1 };

// Frees the pieces. Leaves no induction if the turns pass the budget.
static bool induce(struct builder *builder, struct pieces *pieces, struct induction_plan plan,
                   struct induction **induction)
{
    const struct params *params = &builder->params;
    uint64_t bytes = max_u64(bytes_for(induction_largest(pieces, params, plan.budget)),
                             builder->overrides.word_bytes);
    struct exchange exchange;
    footprint_check(builder, pieces->records.count, params_has_table(params));
    if (tunnels_walk(&exchange, pieces, &builder->table, params, &builder->crew))
        *induction = CHOOSE_WORDED(induction_calls, bytes)
                         ->open(pieces, &exchange, &builder->table, params, plan, &builder->crew);
    records_free(&exchange.records);
    records_free(&pieces->records);
    if (*induction == NULL)
        return false;
    if ((*induction)->over_budget) {
        induction_close(induction);
        return true;
    }
    builder->reached = (*induction)->reached;
    memory_free(builder->ends);
    builder->ends = (*induction)->ends;
    (*induction)->ends = NULL;
    return true;
}

// Leaves no induction if the depth gives more pieces than rows, which only depth 0 never does.
static bool try_depth(struct builder *builder, struct overrides overrides,
                      struct induction_plan plan, bool *tried)
{
    struct pieces pieces;
    bool ok =
        gates_find_wide(&pieces, &builder->table, &builder->params, overrides, &builder->crew);
    *tried = ok && (overrides.sets_depth || pieces.records.count <= builder->table.rows);
    if (*tried)
        ok = induce(builder, &pieces, plan, &builder->wide);
    records_free(&pieces.records);
    return ok;
}

// The depth that the search chooses nearly always leaves fewer pieces and turns than depth 0. But
// each of many equal strings makes three pieces, at its marker, its start and its frontier gap.
static bool is_worth_searching(const struct builder *builder)
{
    return builder->params.strings * ROWS_PER_STRING <= builder->table.rows;
}

// A text that passes the first budget may well pass the whole one, and the grammar would take five
// times the memory of the turns. So those are then counted without it, at depth 0.
static bool take_wide(struct builder *builder, uint64_t budget)
{
    struct overrides chosen = builder->overrides, shallow = chosen;
    uint64_t rows = builder->table.rows;
    bool links = builder->links, tried = false;
    if (chosen.sets_depth)
        return try_depth(builder, chosen, (struct induction_plan){budget, links}, &tried);
    shallow.sets_depth = true;
    shallow.depth = 0;
    struct induction_plan first = {
        links ? min_u64(budget / 2, TURNS_PER_ROW / 2 * rows + FIRST_SPARE_TURNS) : budget, links};
    if (is_worth_searching(builder) && !try_depth(builder, chosen, first, &tried))
        return false;
    if (!tried && !try_depth(builder, shallow, first, &tried))
        return false;
    if (builder->wide != NULL || !links)
        return true;
    if (!try_depth(builder, shallow, (struct induction_plan){budget, false}, &tried))
        return false;
    if (builder->wide == NULL)
        return true;
    induction_close(&builder->wide);
    return try_depth(builder, shallow, (struct induction_plan){budget, true}, &tried);
}

static bool take_narrow(struct builder *builder)
{
    struct pieces pieces;
    bool ok =
        gates_find_narrow(&pieces, &builder->table, &builder->params, builder->overrides,
                          &builder->crew) &&
        induce(builder, &pieces, (struct induction_plan){.budget = UINT64_MAX}, &builder->narrow);
    records_free(&pieces.records);
    return ok;
}

// The most turns with which wide tunnels give the paper's sections sooner than narrow ones.
static uint64_t turns_worth_having(const struct builder *builder)
{
    const struct params *params = &builder->params;
    if (!params_has_table(params) || builder->overrides.tunnels == TUNNELS_WIDE)
        return UINT64_MAX;
    if (builder->overrides.tunnels == TUNNELS_NARROW)
        return 0;
    if (builder->links)
        return params->n / (UNDO_COST * params->splits);
    return (params->n - min_u64(params->n, ROW_COST * params->rows)) /
           (UNDO_COST * params->splits + TURN_COST);
}

bool route_take(struct builder *builder)
{
    // At depth 0 each cut would be one more piece.
    if (!params_has_table(&builder->params) && is_worth_searching(builder) &&
        !uncrowd(&builder->table, &builder->params, &builder->crew))
        return false;
    uint64_t budget = builder->overrides.budget > 0
                          ? builder->overrides.budget
                          : TURNS_PER_ROW * builder->table.rows + SPARE_TURNS;
    uint64_t worth = turns_worth_having(builder);
    if ((builder->links || worth > 0) &&
        !take_wide(builder, builder->links ? budget : min_u64(budget, worth)))
        return false;
    builder->over_budget |= builder->links && builder->wide == NULL;
    builder->links = builder->links && builder->wide != NULL;
    bool is_false = builder->wide != NULL && !builder_is_bwt(builder);
    return !params_has_table(&builder->params) || is_false ||
           (builder->wide != NULL && builder->wide->turns <= worth) || take_narrow(builder);
}
