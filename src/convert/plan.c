// Chooses the engine, and refuses what it cannot run.
#include "call.h"
#include "convert/scheduler.h"

// The default gives way to the move engine once it has taken about as long as that would, which is
// at least one turn of the sweep for every so many symbols, and so many for every run.
enum { SYMBOLS_PER_TURN = 8, TURNS_PER_RUN = 12, SPARE_TURNS = 1 << 16 };

static bool choose_engine(struct part *part, r2z_engine asked, struct error *error)
{
    const r2z_index *index = part->index;
    const struct params *params = &index->params;
    if (index_is_selection(index)) {
        part->engine = ENGINE_INDUCTION;
        if (asked != R2Z_ENGINE_DEFAULT && asked != R2Z_ENGINE_INDUCTION)
            return FAIL(error, R2Z_USAGE, NULL,
                        "only induction can convert a selection; leave out --engine");
        return index_check_links(index, "--select", error);
    }
    switch (asked) {
    case R2Z_ENGINE_DEFAULT:
        if (!index->info.induces)
            break;
        part->engine = ENGINE_INDUCTION;
        if (params_has_table(params))
            part->limits.turns =
                params->n / SYMBOLS_PER_TURN + TURNS_PER_RUN * params->rows + SPARE_TURNS;
        return true;
    case R2Z_ENGINE_INDUCTION:
        part->engine = ENGINE_INDUCTION;
        return index_check_links(index, "--engine induction", error);
    case R2Z_ENGINE_PAPER:
        part->engine = ENGINE_PAPER;
        if (params_forward(params))
            return FAIL(
                error, R2Z_LIMIT, NULL,
                "the paper's engine cannot run on a forward index: its backward search parses "
                "only the reversed text; use --engine move, or build without --forward");
        break;
    case R2Z_ENGINE_MOVE_TABLE:
        break;
    default:
        return FAIL(error, R2Z_USAGE, NULL, "unknown engine");
    }
    return index_check_table(index, "this engine", error);
}

bool schedule_plan(const r2z_index *index, const r2z_convert_options *options, struct part *part,
                   struct error *error)
{
    *part = (struct part){.index = index,
                          .engine = ENGINE_MOVE,
                          .triples = options->triples,
                          .folds = index->info.both_strands};
    return choose_engine(part, options->engine, error) &&
           call_check_options(options->reserved, sizeof options->reserved, options->threads, error);
}
