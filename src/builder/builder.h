// An index in the making: from runs to the proof that they are a BWT, and from that to every
// section. The index writer and the verifier both take this way.
#ifndef BUILDER_BUILDER_H
#define BUILDER_BUILDER_H

#include "builder/induction/induction.h"
#include "builder/overrides.h"
#include "builder/walks/time_samples.h"
#include "input/runs.h"

struct builder {
    // The caller fills these; the builder then owns the arrays. With `params.rows` 0 the list holds
    // the runs, with each end marker apart, and otherwise the rows.
    struct params params;
    uint64_t *values; // of each symbol
    struct row_list list;
    bool links;       // wanted; proving clears it if the rules pass their budget
    bool prefer_move; // see index/links.h
    struct overrides overrides;

    uint64_t reached; // positions on the strings' walks
    uint64_t link_count;
    bool over_budget; // the links were wanted, and cannot be had
    struct induction *induction;
    bool walks; // the paper's sections come from walks, not from the rules
    struct move_table table;
    uint64_t *l_order;
    struct time_samples samples;
    struct stage stage;
    struct team team;
};

void builder_start(struct builder *builder, uint32_t threads, const r2z_monitor *monitor,
                   struct error *error);

// Induces LF, or walks it, or both.
bool builder_prove(struct builder *builder);

// Takes over the runs' items, cuts them as the options need, and does the same.
bool builder_prove_runs(struct builder *builder, struct runs *runs,
                        const r2z_build_options *options, struct overrides overrides);

// After either of those.
static inline bool builder_is_bwt(const struct builder *builder)
{
    return builder->reached == builder->params.n;
}

static inline const struct string_end *builder_ends(const struct builder *builder)
{
    return builder->walks ? builder->samples.ends : builder->induction->ends;
}

// `split_times` is null to have them chosen.
bool builder_emit(struct builder *builder, const uint64_t *split_times,
                  const struct emitter *emitter);

void builder_free(struct builder *builder);

#endif
