// Chooses the tunnels. spec/induction.md lists the same attempts, under "The route".
//
// Wide tunnels leave the long LCPs to the induction, whose turns have a budget. Narrow tunnels have
// one position each, so their walks take time that follows n, and they always succeed.
#include <bsd/stdlib.h>

#include "base/bases.h"
#include "builder/builder.h"

// The induction may take this many turns, which keeps the builder's memory O(r).
enum { TURNS_PER_ROW = 24, SPARE_TURNS = 1 << 22, FIRST_SPARE_TURNS = 1 << 19 };

// With fewer rows for each string, the short LCPs are not worth their search.
enum { ROWS_PER_STRING = 5 };

// In the time that narrow tunnels spend on one position: finding wide gates for one row, taking one
// turn, and undoing one for a split.
enum { ROW_COST = 4, TURN_COST = 6, UNDO_COST = 1 };

enum outcome { FAILED, INDUCED, OVER_BUDGET };

struct induction_plan {
    uint64_t budget; // of turns
    bool lcps;
};

// Both strands have as many of each letter as of its complement. Unless the caller says that they
// are both, that spares nearly any other DNA its fingerprints.
static bool is_balanced(const struct builder *builder)
{
    const struct lf_table table = builder->table;
    uint64_t of_symbol[UINT8_MAX + 2] = {0}, of_letter[UINT8_MAX + 1] = {0};
    for (uint64_t row = 0; row < table.rows; row++)
        of_symbol[lf_symbol(&table, row)] += lf_length(&table, row);
    for (uint64_t symbol = 0; symbol < builder->params.sigma; symbol++)
        if (symbol != builder->params.marker)
            of_letter[builder->values[symbol]] = of_symbol[symbol];
    for (uint64_t letter = 0; letter <= UINT8_MAX; letter++)
        if (of_letter[letter] != of_letter[bases_complement(letter)])
            return false;
    return true;
}

// Gives each symbol its fingerprint, if the strings may be pairs and have none yet.
static bool choose_prints(const struct builder *builder, struct fingerprint *of_symbol)
{
    const struct params *params = &builder->params;
    if (builder->skips_strands || builder->prints != NULL || params->strings % 2 == 1)
        return false;
    uint64_t x;
    arc4random_buf(&x, sizeof x);
    for (uint64_t symbol = 0; symbol < params->sigma; symbol++) {
        uint64_t letter = builder->values[symbol], complement = bases_complement(letter);
        if (symbol != params->marker && complement == 0)
            return false;
        of_symbol[symbol] = symbol == params->marker
                                ? PRINT_OF_NOTHING
                                : (struct fingerprint){letter, complement, x % PRINT_PRIME};
    }
    return builder->both_strands || is_balanced(builder);
}

// Frees the pieces. It leaves an induction only if that is the outcome.
static enum outcome induce(struct builder *builder, struct pieces *pieces,
                           struct induction_plan plan, struct induction **induction)
{
    const struct params *params = &builder->params;
    struct lf_table *table = &builder->table;
    struct team *team = &builder->team;
    const struct induction_calls *calls = CHOOSE_WORDED(
        induction_calls, max_u64(bytes_for(induction_largest(pieces, params, plan.budget)),
                                 builder->overrides.word_bytes));
    struct fingerprint of_symbol[UINT8_MAX + 2];
    bool prints = choose_prints(builder, of_symbol);
    struct exchange exchange = {0};
    struct row_notes notes = {0};
    footprint_check_pieces(builder, pieces->records.count);
    bool ok =
        (!plan.lcps || row_notes_open(&notes, pieces, table, params->sigma,
                                      builder->overrides.note_step_bits, team->error)) &&
        tunnels_walk(&exchange, &notes, prints ? of_symbol : NULL, pieces, table, params, team) &&
        (*induction = calls->open(pieces, table, params, plan.lcps, team->error)) != NULL &&
        (!builder_folds(builder, table->rows, pieces->records.count, params_has_table(params)) ||
         lf_table_fold(table, &builder->rows, team)) &&
        calls->sweep(*induction, &exchange, plan.budget, team);
    exchange_free(&exchange);
    records_free(&pieces->records);
    if (plan.lcps)
        builder->notes = notes;
    if (!ok || (*induction)->turns > plan.budget) {
        induction_close(induction);
        row_notes_free(&builder->notes);
        return ok ? OVER_BUDGET : FAILED;
    }
    builder->reached = (*induction)->reached;
    memory_free(builder->ends);
    builder->ends = (*induction)->ends;
    if (prints)
        builder->prints = (*induction)->prints;
    (*induction)->ends = NULL;
    (*induction)->prints = NULL;
    return INDUCED;
}

// The depth that the search chooses nearly always leaves fewer pieces and turns than depth 0. But
// each of many equal strings makes three pieces, at its marker, its start and its frontier seam.
static bool is_worth_searching(const struct builder *builder)
{
    return builder->params.strings * ROWS_PER_STRING <= builder->table.rows;
}

// At depth 0 the rows are the pieces. A search that leaves more pieces than that is given up.
static bool find_wide_gates(struct builder *builder, bool searches, struct pieces *pieces)
{
    const struct overrides *forced = &builder->overrides;
    struct depth_limit limit = {searches && is_worth_searching(builder) ? MOST_DEPTH : 0, true};
    if (searches && forced->sets_depth)
        limit = (struct depth_limit){forced->depth, false};
    if (!gates_find_wide(pieces, &builder->table, &builder->params, limit, forced->gate_spacing,
                         &builder->team))
        return false;
    if (!searches || !limit.thrifty || pieces->records.count <= builder->table.rows)
        return true;
    records_free(&pieces->records);
    return find_wide_gates(builder, false, pieces);
}

bool builder_need_table(struct builder *builder, struct team *team)
{
    return !lf_table_is_folded(&builder->table) ||
           lf_table_unfold(&builder->table, &builder->rows, &builder->params, team);
}

static enum outcome attempt(struct builder *builder, bool searches, struct induction_plan plan)
{
    struct pieces pieces = {0};
    induction_close(&builder->wide);
    enum outcome outcome =
        builder_need_table(builder, &builder->team) && find_wide_gates(builder, searches, &pieces)
            ? induce(builder, &pieces, plan, &builder->wide)
            : FAILED;
    records_free(&pieces.records);
    return outcome;
}

// The attempts for the links:
//
//  1. The searched depth, with the grammar, on about half the budget. Nearly every text ends here.
//  2. Depth 0 on the whole budget, only to count the turns. A text that has come so far may well
//     pass that too, and the grammar would take five times the memory of the turns.
//  3. If they fit, the same with the grammar.
static enum outcome take_wide_for_links(struct builder *builder, uint64_t budget)
{
    uint64_t half =
        min_u64(budget / 2, TURNS_PER_ROW / 2 * builder->table.rows + FIRST_SPARE_TURNS);
    enum outcome outcome = attempt(builder, true, (struct induction_plan){half, .lcps = true});
    if (outcome != OVER_BUDGET)
        return outcome;
    outcome = attempt(builder, false, (struct induction_plan){budget, .lcps = false});
    if (outcome != INDUCED)
        return outcome;
    return attempt(builder, false, (struct induction_plan){budget, .lcps = true});
}

static bool take_narrow(struct builder *builder)
{
    struct pieces pieces = {0};
    bool ok = builder_need_table(builder, &builder->team) &&
              gates_find_narrow(&pieces, &builder->table, &builder->params,
                                builder->overrides.gate_spacing, builder->team.error) &&
              induce(builder, &pieces, (struct induction_plan){.budget = UINT64_MAX},
                     &builder->narrow) == INDUCED;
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
        !uncrowd(&builder->table, &builder->params, &builder->team))
        return false;
    uint64_t budget = builder->overrides.budget > 0
                          ? builder->overrides.budget
                          : TURNS_PER_ROW * builder->table.rows + SPARE_TURNS;
    uint64_t worth = turns_worth_having(builder);
    enum outcome wide = OVER_BUDGET;
    if (builder->links)
        wide = take_wide_for_links(builder, budget);
    else if (worth > 0)
        wide = attempt(builder, true, (struct induction_plan){.budget = min_u64(budget, worth)});
    if (wide == OVER_BUDGET)
        return take_narrow(builder);
    // The links keep their wide tunnels even where narrow ones serve the paper's sections better.
    return wide == INDUCED &&
           (!builder_is_bwt(builder) || builder->wide->turns <= worth || take_narrow(builder));
}
