// Opens and closes an induction.
#include "builder/induction/passes.h"

static void free_grammar(struct grammar *grammar)
{
    waiting_free(&grammar->waiting);
    records_free(&grammar->rules);
    records_free(&grammar->edges);
}

static void free_turns(struct induction *induction)
{
    struct turns *turns = &((struct worded_induction *)induction)->turns;
    records_free(&turns->log);
    records_free(&turns->ties);
    records_free(&turns->laps);
}

static void close_induction(struct induction *induction)
{
    struct worded_induction *self = (struct worded_induction *)induction;
    free_turns(induction);
    free_grammar(&self->grammar);
    memory_free(self->turns.roots, induction->ends, induction->prints);
    records_free(&induction->pieces.records);
    records_free(&induction->times);
    records_free(&induction->lcps);
    memory_free(self);
}

static struct induction *open_induction(struct pieces *pieces, const struct lf_table *table,
                                        const struct params *params, bool lcps, struct error *error)
{
    struct worded_induction *self = memory_new(1, sizeof *self, error);
    if (self == NULL)
        return NULL;
    self->induction = (struct induction){&WORDED(induction_calls), .pieces = *pieces};
    self->turns = (struct turns){(word)params->n, (word)pieces->records.count,
                                 (word)params->strings, .forward = params_forward(params)};
    pieces->records.bytes = NULL;
    if (!lcps ||
        waiting_open(&self->grammar.waiting, &self->induction.pieces, table, params->sigma, error))
        return &self->induction;
    close_induction(&self->induction);
    return NULL;
}

static bool find_lcps(struct induction *induction, struct team *team)
{
    struct worded_induction *self = (struct worded_induction *)induction;
    bool ok = long_lcps_find(self, team);
    free_grammar(&self->grammar);
    return ok;
}

const struct induction_calls WORDED(induction_calls) = {open_induction, lf_sweep,       times_find,
                                                        find_lcps,      stops_find,     walked_find,
                                                        free_turns,     close_induction};
