// The order of the builder's stages.
#include "builder/builder.h"

#include "builder/links/links.h"
#include "builder/paper/paper.h"

enum {
    DEFAULT_SPLITS = 2,
    RUNS_PER_CHECKPOINT = 3,
    FEWEST_CHECKPOINTS = 2048,
    LEAST_INTERVAL = 256
};

bool builder_prove(struct builder *builder)
{
    struct team *team = &builder->team;
    bool ok = progress_report(team_begin(team, "checking the BWT", 0), 0) &&
              lf_table_build(&builder->table, &builder->rows, &builder->params, team);
    // Only the move table is made from the rows.
    if (!params_has_table(&builder->params))
        records_free(&builder->rows.records);
    return ok && route_take(builder);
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
    return balance_rows(&builder->rows, params, builder->overrides, &builder->team);
}

static bool trust(struct builder *builder, const uint64_t *lengths)
{
    builder->ends = memory_new(builder->params.strings, sizeof *builder->ends, builder->team.error);
    for (uint64_t i = 0; builder->ends != NULL && i < builder->params.strings; i++)
        builder->reached += builder->ends[i].length = lengths[i];
    return builder->ends != NULL;
}

bool builder_prove_runs(struct builder *builder, struct runs *runs,
                        const r2z_build_options *options, struct overrides overrides)
{
    struct params *params = &builder->params;
    *params = (struct params){.n = runs->n,
                              .r = runs_count(runs),
                              .direction = options->forward ? R2Z_FORWARD
                                           : runs->as_given ? R2Z_AS_GIVEN
                                                            : R2Z_REVERSED,
                              .collection = runs->collection};
    struct marker_count markers = runs_count_markers(runs);
    params->strings = markers.positions;
    builder->link_count = params->r - markers.runs + markers.positions;
    builder->rows = runs->array;
    bool has_table = options->sections <= R2Z_SECTIONS_PAPER;
    bool is_trusted = options->sections == R2Z_SECTIONS_RUNS && runs->lengths != NULL;
    builder->links =
        options->sections == R2Z_SECTIONS_ALL || options->sections == R2Z_SECTIONS_LINKS;
    builder->overrides = overrides;
    builder->team.eager = overrides.all_threads;
    if (!is_trusted)
        footprint_check_rows(builder, has_table);
    builder->values = alphabet_shrink(runs, params, &builder->team);
    runs->array = (struct run_array){0};
    builder->prefer_move = options->splits > 0;
    builder->both_strands = options->both_strands != 0;
    builder->skips_strands = options->both_strands
                                 ? runs->origin == RUNS_SORTED_HERE
                                 : options->one_strand || runs->origin != RUNS_FROM_BWT;
    if (builder->values == NULL)
        return false;
    if (is_trusted)
        return trust(builder, runs->lengths);
    return (has_table ? make_rows(builder, options->splits)
                      : balance_split_markers(&builder->rows, builder->link_count, params,
                                              builder->team.error)) &&
           builder_prove(builder);
}

static bool emit_alphabet(const struct builder *builder, const struct emitter *emitter)
{
    const struct params *params = &builder->params;
    uint8_t bytes[PARAMS_BYTES];
    params_write(params, bytes);
    struct packed symbols;
    if (!section_allocate(SECTION_SYMBOLS, 0, params, &symbols, builder->team.error))
        return false;
    for (uint64_t i = 0; i < params->sigma; i++)
        packed_put(&symbols, i, builder->values[i]);
    bool ok = section_emit(emitter, SECTION_PARAMS, 0, params, bytes) &&
              section_emit(emitter, SECTION_SYMBOLS, 0, params, symbols.bytes);
    memory_free(symbols.bytes);
    return ok;
}

SPECIALIZED r2z_run row_of(const struct lf_table *table, const struct run_array *rows, uint64_t i)
{
    return !lf_table_is_folded(table) ? (r2z_run){lf_symbol(table, i), lf_length(table, i)}
                                      : run_array_get(rows, i);
}

// The rows of one run are joined again. What is not written of the section takes no memory.
BITWISE static bool emit_runs(const struct builder *builder, const struct emitter *emitter)
{
    const struct params *params = &builder->params;
    const struct lf_table table = builder->table;
    const struct run_array rows = builder->rows;
    unsigned symbol_bits = params_symbol_bits(params);
    uint64_t most_bits = params->r * (symbol_bits + LENGTH_BITS + bits_for(params->n));
    uint8_t *bytes = memory_new(run_list_bytes(most_bits), 1, builder->team.error);
    if (bytes == NULL)
        return false;
    struct bit_writer writer = {.next = bytes + RUN_LIST_PREFIX_BYTES};
    r2z_run run = {row_of(&table, &rows, 0).symbol, 0};
    for (uint64_t i = 0; i < max_u64(table.rows, rows.records.count); i++) {
        r2z_run row = row_of(&table, &rows, i);
        if (row.symbol != run.symbol) {
            run_list_write(&writer, run, symbol_bits);
            run = (r2z_run){row.symbol, 0};
        }
        run.length += row.length;
    }
    run_list_write(&writer, run, symbol_bits);
    uint64_t bits = bits_given(&writer, bytes + RUN_LIST_PREFIX_BYTES);
    store_le(bytes, RUN_LIST_PREFIX_BYTES, bits);
    bool ok = emitter->emit(emitter->context, SECTION_RUNS, 0, bytes, (size_t)run_list_bytes(bits));
    memory_free(bytes);
    return ok;
}

struct emission {
    struct builder *builder;
    const uint64_t *split_times;
    const struct emitter *emitter;
    struct paper paper;
    struct link_lists lists;
};

static bool emit_rows(void *context, struct team *team)
{
    struct emission *self = context;
    struct builder *builder = self->builder;
    return progress_report(team_begin(team, "indexing", 0), 0) &&
           emit_alphabet(builder, self->emitter) &&
           (params_has_table(&builder->params)
                ? paper_begin(&self->paper, &builder->rows, builder->ends)
                : emit_runs(builder, self->emitter));
}

// Without the paper's sections, the long LCPs follow at once.
static bool find_times(void *context, struct team *team)
{
    const struct builder *builder = ((struct emission *)context)->builder;
    struct induction *wide = builder->wide, *narrow = builder->narrow;
    bool has_paper = params_has_table(&builder->params);
    return (wide == NULL || wide->calls->times(wide, has_paper && narrow == NULL, team)) &&
           (narrow == NULL || narrow->calls->times(narrow, has_paper, team)) &&
           (has_paper || wide == NULL || wide->calls->lcps(wide, team));
}

static bool finish_paper(void *context, struct team *team)
{
    (void)team;
    struct emission *self = context;
    bool ok = paper_finish(&self->paper, self->split_times);
    paper_free(&self->paper);
    return ok;
}

static bool make_links(void *context, struct team *team)
{
    struct emission *self = context;
    struct builder *builder = self->builder;
    struct induction *induction = builder->wide != NULL ? builder->wide : builder->narrow;
    bool is_alone = !params_has_table(&builder->params); // no other stage needs the induction
    struct samples samples = {0};
    bool ok =
        (is_alone || builder->wide == NULL || induction->calls->lcps(induction, team)) &&
        builder_need_table(builder, team) &&
        samples_take(&samples, induction, &builder->notes, &builder->table, &builder->params, team);
    if (is_alone) {
        induction_close(&builder->wide);
        induction_close(&builder->narrow);
        records_free(&builder->table.records);
    }
    ok =
        ok && link_lists_make(&self->lists, &samples, &builder->params, builder->prefer_move, team);
    samples_free(&samples);
    return ok;
}

// Two pairs of stages run side by side, since each stage has serial passes:
//
//     the move table, or the runs        |   the times
//     the rest of the paper's sections   |   the long LCPs, then the links
bool builder_emit(struct builder *builder, const uint64_t *split_times,
                  const struct emitter *emitter)
{
    struct team *team = &builder->team;
    const struct params *params = &builder->params;
    if (!params_has_table(params) && !builder->links)
        return emit_alphabet(builder, emitter) && emit_runs(builder, emitter) &&
               section_emit_number(emitter, SECTION_ONLY_RUNS, params, 1);
    struct emission self = {builder, split_times, emitter,
                            .paper = {params, &builder->table,
                                      builder->narrow != NULL ? builder->narrow : builder->wide,
                                      builder->overrides.segment, emitter, .team = team}};
    uint64_t rows = builder->table.rows;
    bool ok =
        team_run_both(team, rows, emit_rows, find_times, &self) &&
        (!builder->links            ? finish_paper(&self, team)
         : params_has_table(params) ? team_run_both(team, rows, finish_paper, make_links, &self)
                                    : make_links(&self, team)) &&
        (!builder->links || link_lists_emit(&self.lists, params, emitter));
    paper_free(&self.paper);
    link_lists_free(&self.lists);
    return ok;
}

void builder_free(struct builder *builder)
{
    induction_close(&builder->wide);
    induction_close(&builder->narrow);
    row_notes_free(&builder->notes);
    memory_free(builder->values, builder->ends, builder->prints);
    records_free(&builder->rows.records);
    records_free(&builder->table.records);
    *builder = (struct builder){0};
}
