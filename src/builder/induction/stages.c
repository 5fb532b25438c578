// The order of the stages after the sweep, and their share of two threads.
#include "builder/induction/stages.h"

#include "base/sweep/radix_sort.h"
#include "builder/induction/lcps.h"
#include "builder/induction/link_lists.h"
#include "builder/induction/row_times.h"

// The LCPs are found beside the timeline only if this many words a piece hold the steps and the
// grammar at once. Otherwise the grammar waits until the timeline is done, and takes the steps'
// place.
enum { ROOMY_WORDS = 14, SPARE_WORDS = (4 << 20) / sizeof(word) };

static void close_stages(struct induction *induction)
{
    struct stages *stages = (struct stages *)induction;
    task_drop(&stages->lcp_task);
    rules_free(&stages->rules);
    grammar_free(&stages->grammar);
    memory_free(stages->symbols.bytes);
    memory_free(stages->earliest);
    memory_free(stages->first_symbols.bytes);
    memory_free(stages->rays);
    memory_free(stages);
}

static struct induction *open_stages(const struct row_list *pieces, const struct params *params,
                                     uint64_t budget, bool second_thread, struct stage *stage)
{
    struct stages *stages = memory_new(1, sizeof *stages, stage->error);
    if (stages == NULL)
        return NULL;
    stages->symbols = (struct packed){NULL, pieces->count, params_symbol_bits(params)};
    stages->second_thread = second_thread;
    struct rules *rules = &stages->rules;
    enum sweep_result result = rules_sweep(rules, pieces, params, budget, second_thread,
                                           stage_progress(stage), stage->error);
    stages->induction = (struct induction){&WORDED(induction_calls), result == SWEEP_OVER_BUDGET,
                                           rules->step_count, rules->reached, rules->ends};
    if (result == SWEEP_FAILED || !packed_allocate(&stages->symbols, stage->error)) {
        close_stages(&stages->induction);
        return NULL;
    }
    struct bit_writer writer = {.next = stages->symbols.bytes};
    for (uint64_t i = 0; i < pieces->count; i++)
        bits_give(&writer, pieces->items[i].symbol, stages->symbols.width);
    return &stages->induction;
}

static bool task_proceeds(void *context, uint64_t done)
{
    struct stages *stages = context;
    stages->task_done = done;
    return !stages->lcp_task.unwanted;
}

static bool report_task(void *context, uint64_t done)
{
    struct stages *stages = context;
    return stage_report(stages->stage, done + stages->task_done);
}

static void run_lcp_task(void *context)
{
    struct stages *stages = context;
    stages->rays = lcps_find(&stages->grammar, &stages->symbols, stages->params,
                             (struct progress){task_proceeds, stages}, &stages->lcp_task.error);
}

static void begin(struct induction *induction, struct induction_plan plan,
                  const struct params *params, struct stage *stage)
{
    struct stages *stages = (struct stages *)induction;
    const struct rules *rules = &stages->rules;
    stages->plan = plan;
    stages->params = params;
    stages->stage = stage;
    if (plan.timeline) {
        // Under FL, time t of S is time n - 2 - t of the grammar.
        word interval = stages->grammar.interval = (word)params->interval;
        if (params_forward(params))
            stages->grammar.phase = (2 * interval + 2 - rules->n % interval) % interval;
    }
    uint64_t words = 3 * rules->step_count + 4 * rules->inner_rules;
    stages->grammar_first = stages->second_thread && plan.links && plan.timeline &&
                            !plan.one_stage_at_a_time &&
                            words <= (uint64_t)ROOMY_WORDS * rules->pieces + SPARE_WORDS;
}

// It starts the search for the LCPs too, if that has a thread.
static bool get_grammar(struct stages *stages)
{
    struct error *error = stages->stage->error;
    if (stages->has_grammar)
        return true;
    struct grammar_plan plan = {params_forward(stages->params), !stages->grammar_first,
                                stages->second_thread};
    stages->has_grammar = grammar_build(&stages->grammar, &stages->rules, plan,
                                        stages_announce(stages, "making the grammar"), error);
    if (!stages->has_grammar || !stages->plan.links || !stages->second_thread)
        return stages->has_grammar;
    return task_start(&stages->lcp_task, run_lcp_task, stages, error);
}

bool stages_finish_rules(struct stages *stages)
{
    if (!get_grammar(stages))
        return false;
    rules_free_steps(&stages->rules);
    return true;
}

struct first_symbol {
    word time, symbol;
};

static bool find_first_symbols(struct stages *stages)
{
    const struct params *params = stages->params;
    struct error *error = stages->stage->error;
    struct first_symbol *firsts = memory_new(params->sigma, sizeof *firsts, error);
    if (firsts == NULL)
        return false;
    for (word symbol = 0; symbol < params->sigma; symbol++)
        firsts[symbol] = (struct first_symbol){(word)(params->n - 1), symbol};
    // Under FL the last end marker's count wraps round, to more than its time.
    for (word piece = 0, ahead = params_forward(params); piece < stages->rules.pieces; piece++) {
        struct first_symbol *first = &firsts[packed_get(&stages->symbols, piece)];
        first->time = min_word(first->time, stages->earliest[piece] - ahead);
    }
    bool ok =
        radix_sort(firsts, (size_t)params->sigma, sizeof *firsts, 0, bits_for(params->n), error) &&
        section_allocate(SECTION_FIRST_SYMBOLS, 0, params, &stages->first_symbols, error);
    for (uint64_t i = 0; ok && i < params->sigma; i++) {
        packed_put(&stages->first_symbols, 2 * i, firsts[i].time);
        packed_put(&stages->first_symbols, 2 * i + 1, firsts[i].symbol);
    }
    memory_free(firsts);
    return ok;
}

bool stages_find_earliest(struct stages *stages)
{
    // The LCPs take longest, so they are started first where they can be.
    if (stages->grammar_first && !get_grammar(stages))
        return false;
    stages->earliest =
        row_times_earliest(&stages->rules, params_forward(stages->params),
                           stages_announce(stages, "finding the times"), stages->stage->error);
    return stages->earliest != NULL && (!stages->plan.links || find_first_symbols(stages));
}

static bool get_lcps(struct stages *stages)
{
    struct progress progress = stages_announce(stages, "finding the LCPs");
    struct error *error = stages->stage->error;
    if (stages->second_thread)
        return task_wait(&stages->lcp_task, (struct progress){report_task, stages}, error);
    stages->rays = lcps_find(&stages->grammar, &stages->symbols, stages->params, progress, error);
    return stages->rays != NULL;
}

static uint8_t *make_links(struct stages *stages, size_t *size)
{
    struct error *error = stages->stage->error;
    struct link_lists lists;
    uint8_t *bytes = NULL;
    if (link_lists_join(&lists, &stages->grammar, &stages->symbols, stages->params, error) &&
        get_lcps(stages)) {
        grammar_free(&stages->grammar);
        bytes = link_lists_encode(&lists, stages->rays, stages->params, size, error);
    }
    memory_free(lists.links);
    return bytes;
}

static bool emit_links(struct induction *induction, bool prefer_move, const struct emitter *emitter)
{
    struct stages *stages = (struct stages *)induction;
    if (!stages->plan.timeline && !stages_find_earliest(stages))
        return false;
    memory_free(stages->earliest);
    stages->earliest = NULL;
    size_t size;
    uint8_t *links = stages_finish_rules(stages) ? make_links(stages, &size) : NULL;
    if (links == NULL)
        return false;
    store_le(links + sizeof(uint64_t) * LINKS_PREFER_MOVE, 8, prefer_move);
    bool ok = section_emit(emitter, SECTION_FIRST_SYMBOLS, 0, stages->params,
                           stages->first_symbols.bytes) &&
              emitter->emit(emitter->context, SECTION_LINKS, 0, links, size);
    memory_free(links);
    return ok;
}

const struct induction_calls WORDED(induction_calls) = {open_stages, begin, stages_timeline,
                                                        emit_links, close_stages};
