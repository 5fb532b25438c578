// The order of the builder's stages, and the choice between the rules and the walks.
#include "builder/builder.h"

#include "builder/alphabet.h"
#include "builder/balance.h"
#include "builder/orders.h"
#include "builder/splits.h"
#include "builder/walks/visits.h"

enum {
    DEFAULT_SPLITS = 2,
    RUNS_PER_CHECKPOINT = 3,
    FEWEST_CHECKPOINTS = 2048,
    LEAST_INTERVAL = 256
};

// Starting threads costs more than a walk this short, or than the rules of so few pieces.
enum { STEPS_PER_THREAD = 1 << 16, PIECES_PER_THREAD = 1 << 12 };

// The rules may take this many steps, which keeps the builder's memory O(r).
enum { RULES_PER_PIECE = 24, SPARE_RULES = 1 << 22 };

// In the time that the walks spend on one position: making a rule and the grammar, undoing a rule
// for a split, and the walks' own work on a row.
enum { RULE_COST = 12, UNDO_COST = 2, WALKED_ROW_COST = 16 };

// Up to here 32-bit words hold every step, symbol of the grammar, and shift.
#define MOST_SHORT_STEPS (UINT64_C(1) << 29)

void builder_start(struct builder *builder, uint32_t threads, const r2z_monitor *monitor,
                   struct error *error)
{
    *builder = (struct builder){.stage = {.monitor = monitor, .error = error},
                                .team = {.size = threads_count(threads), .error = error}};
}

static struct team *begin_stage(struct builder *builder, const char *name)
{
    struct team *team = &builder->team;
    builder->stage.name = name;
    builder->stage.total = builder->params.n;
    team->size = (unsigned)min_u64(team->size, builder->params.n / STEPS_PER_THREAD + 1);
    team->progress = stage_progress(&builder->stage);
    team->done = 0;
    return team;
}

static void close_induction(struct builder *builder)
{
    if (builder->induction != NULL)
        builder->induction->calls->close(builder->induction);
    builder->induction = NULL;
}

static bool fits_short_words(const struct builder *builder)
{
    const struct row_list *list = &builder->list;
    uint64_t lengths = 0;
    for (uint64_t i = 0; i < list->count; i++)
        lengths |= list->items[i].length;
    return !builder->overrides.long_words &&
           builder->params.n + 2 * builder->params.interval + 2 < UINT32_MAX &&
           lengths <= INT32_MAX && list->count < MOST_SHORT_STEPS;
}

// Leaves no induction if the rules pass the budget.
static bool induce(struct builder *builder, uint64_t budget)
{
    bool second_thread = builder->team.size > 1 && builder->params.r >= PIECES_PER_THREAD;
    for (bool short_words = fits_short_words(builder);; short_words = false) {
        uint64_t most = short_words ? min_u64(budget, MOST_SHORT_STEPS) : budget;
        builder->induction =
            (short_words ? &induction_calls_4 : &induction_calls_8)
                ->open(&builder->list, &builder->params, most, second_thread, &builder->stage);
        if (builder->induction == NULL || !builder->induction->over_budget)
            return builder->induction != NULL;
        close_induction(builder);
        if (most == budget)
            return true;
    }
}

// The most rules from which the paper's sections come quicker than from the walks.
static uint64_t rules_worth_having(const struct builder *builder)
{
    const struct params *params = &builder->params;
    if (params->rows == 0)
        return UINT64_MAX;
    if (builder->overrides.route != ROUTE_CHEAPER)
        return builder->overrides.route == ROUTE_RULES ? UINT64_MAX : 0;
    return (params->n + WALKED_ROW_COST * params->rows) /
           (UNDO_COST * params->splits + (builder->links ? 0 : RULE_COST));
}

static bool try_rules(struct builder *builder)
{
    uint64_t budget = builder->overrides.budget > 0
                          ? builder->overrides.budget
                          : RULES_PER_PIECE * builder->list.count + SPARE_RULES;
    uint64_t worth = rules_worth_having(builder);
    // Few texts take less than two steps a piece.
    if ((builder->links || worth > 2 * builder->list.count) &&
        !induce(builder, builder->links ? budget : min_u64(budget, worth)))
        return false;
    const struct induction *induction = builder->induction;
    builder->over_budget = builder->links && induction == NULL;
    builder->links = builder->links && induction != NULL;
    builder->walks = builder->params.rows > 0 && (induction == NULL || induction->steps > worth);
    builder->reached = induction != NULL ? induction->reached : 0;
    return true;
}

static bool fill_table(struct builder *builder)
{
    const struct params *params = &builder->params;
    struct error *error = builder->stage.error;
    builder->table = table_view(params, memory_new(params->rows, (size_t)params->row_bytes, error));
    builder->l_order =
        memory_new(params_forward(params) ? params->rows : 0, sizeof(uint64_t), error);
    if (builder->table.bytes == NULL || builder->l_order == NULL ||
        !images_fill_table(&builder->list, params, &builder->table, builder->l_order, error))
        return false;
    memory_free(builder->list.items);
    builder->list = (struct row_list){0};
    return true;
}

static bool walk(struct builder *builder)
{
    builder->walks = true;
    if (!fill_table(builder) ||
        !time_samples_take(&builder->samples, &builder->table, &builder->params, &builder->team))
        return false;
    builder->reached = builder->samples.reached;
    return true;
}

bool builder_prove(struct builder *builder)
{
    struct team *team = begin_stage(builder, "checking the BWT");
    return team_advance(team, 0, 0) && try_rules(builder) && (!builder->walks || walk(builder));
}

// An odd multiple of 8 steps, so that the lanes of the move engine's window fall into different
// cache sets. A short text gets a short interval, which lets small tests reach the same code.
static uint64_t choose_interval(const struct params *params)
{
    uint64_t interval = params->n / (params->r / RUNS_PER_CHECKPOINT + FEWEST_CHECKPOINTS);
    return max_u64(interval, min_u64(LEAST_INTERVAL, params->n / 64)) / 16 * 16 + 8;
}

static bool make_rows(struct builder *builder, uint32_t splits)
{
    struct params *params = &builder->params;
    params->splits = splits > 0 ? splits : DEFAULT_SPLITS;
    params->interval = choose_interval(params);
    return balance_rows(&builder->list, params, builder->overrides, builder->stage.error);
}

bool builder_prove_runs(struct builder *builder, struct runs *runs,
                        const r2z_build_options *options, struct overrides overrides)
{
    struct params *params = &builder->params;
    *params = (struct params){.n = runs->n,
                              .r = runs->count,
                              .direction = options->forward ? R2Z_FORWARD
                                           : runs->as_given ? R2Z_AS_GIVEN
                                                            : R2Z_REVERSED,
                              .collection = runs->collection};
    for (uint64_t i = 0; i < runs->count; i++) {
        bool is_marker = runs->items[i].symbol == runs->marker;
        params->strings += is_marker ? runs->items[i].length : 0;
        builder->link_count += is_marker ? runs->items[i].length : 1;
    }
    builder->values = alphabet_shrink(runs, params, builder->stage.error);
    builder->list = (struct row_list){runs->items, runs->count, runs->capacity};
    runs->items = NULL;
    builder->overrides = overrides;
    builder->links = options->sections != R2Z_SECTIONS_PAPER;
    builder->prefer_move = options->splits > 0;
    if (builder->values == NULL)
        return false;
    if (options->sections != R2Z_SECTIONS_LINKS)
        return make_rows(builder, options->splits) && builder_prove(builder);
    if (!balance_split_markers(&builder->list, params, builder->stage.error) ||
        !builder_prove(builder))
        return false;
    return !builder->over_budget || (make_rows(builder, options->splits) && walk(builder));
}

static bool emit_alphabet(const struct builder *builder, const struct emitter *emitter)
{
    const struct params *params = &builder->params;
    uint8_t bytes[PARAMS_BYTES];
    params_write(params, bytes);
    struct packed symbols;
    if (!section_allocate(SECTION_SYMBOLS, 0, params, &symbols, builder->stage.error))
        return false;
    for (uint64_t i = 0; i < params->sigma; i++)
        packed_put(&symbols, i, builder->values[i]);
    bool ok = section_emit(emitter, SECTION_PARAMS, 0, params, bytes) &&
              section_emit(emitter, SECTION_SYMBOLS, 0, params, symbols.bytes);
    memory_free(symbols.bytes);
    return ok;
}

static bool emit_runs(struct builder *builder, const struct emitter *emitter)
{
    size_t size;
    uint8_t *bytes = run_list_build(builder->list.items, builder->list.count, &builder->params,
                                    &size, builder->stage.error);
    memory_free(builder->list.items);
    builder->list = (struct row_list){0};
    bool ok = bytes != NULL && emitter->emit(emitter->context, SECTION_RUNS, 0, bytes, size);
    memory_free(bytes);
    return ok;
}

static bool emit_table(struct builder *builder, struct packed *l_order,
                       const struct emitter *emitter)
{
    const struct params *params = &builder->params;
    struct error *error = builder->stage.error;
    bool ok = (builder->walks || fill_table(builder)) &&
              images_tie_markers(&builder->table, params, builder_ends(builder), builder->l_order,
                                 error) &&
              section_emit(emitter, SECTION_MOVES, 0, params, builder->table.bytes) &&
              (!params_forward(params) ||
               orders_emit_forward(builder->l_order, params, l_order, emitter, error));
    memory_free(builder->l_order);
    builder->l_order = NULL;
    return ok;
}

static bool emit_paper(struct builder *builder, const uint64_t *split_times,
                       const struct emitter *emitter)
{
    const struct params *params = &builder->params;
    const struct move_table *table = &builder->table;
    struct error *error = builder->stage.error;
    bool forward = params_forward(params);
    struct packed l_order = {0};
    struct timeline *timeline = NULL;
    if (emit_table(builder, &l_order, emitter))
        timeline = builder->walks
                       ? visits_open(table, params, &builder->samples, &builder->team)
                       : builder->induction->calls->timeline(builder->induction, table, &l_order);
    bool ok = timeline != NULL && splits_emit(timeline, params, split_times, emitter, error) &&
              (forward || orders_emit_earliest(table, params, timeline, emitter, error));
    if (timeline != NULL)
        timeline->calls->close(timeline);
    memory_free(l_order.bytes);
    ok = ok && (forward || orders_emit_sets(table, params, emitter, error));
    memory_free(builder->table.bytes);
    builder->table.bytes = NULL;
    return ok;
}

bool builder_emit(struct builder *builder, const uint64_t *split_times,
                  const struct emitter *emitter)
{
    const struct params *params = &builder->params;
    struct induction *induction = builder->induction;
    begin_stage(builder, "indexing");
    struct induction_plan plan = {.links = builder->links,
                                  .timeline = params->rows > 0 && !builder->walks,
                                  .one_stage_at_a_time = builder->overrides.one_stage_at_a_time};
    if (builder->over_budget)
        monitor_note(builder->stage.monitor,
                     "this text has too many rules for its runs, so its index gets the paper's "
                     "sections and no links, and its time follows n");
    if (induction != NULL)
        induction->calls->begin(induction, plan, params, &builder->stage);
    return emit_alphabet(builder, emitter) &&
           (params->rows > 0 ? emit_paper(builder, split_times, emitter)
                             : emit_runs(builder, emitter)) &&
           (induction == NULL || !plan.links ||
            induction->calls->emit_links(induction, builder->prefer_move, emitter));
}

void builder_free(struct builder *builder)
{
    close_induction(builder);
    memory_free(builder->values);
    memory_free(builder->list.items);
    memory_free(builder->table.bytes);
    memory_free(builder->l_order);
    time_samples_free(&builder->samples);
    *builder = (struct builder){0};
}
