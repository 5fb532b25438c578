// What the stages after the sweep hand to each other.
#ifndef BUILDER_INDUCTION_STAGES_H
#define BUILDER_INDUCTION_STAGES_H

#include "base/threads.h"
#include "builder/induction/induction.h"
#include "builder/induction/waiting.h"

struct stages {
    struct induction induction;
    const struct params *params;
    struct stage *stage;
    struct induction_plan plan;
    bool second_thread;
    struct packed symbols; // of each piece
    struct rules rules;

    word *earliest; // of each piece, as row_times.h counts
    struct packed first_symbols;
    struct grammar grammar;
    bool has_grammar;
    struct ray *rays;

    bool grammar_first; // there is room to make it before the timeline has used the steps

    struct task lcp_task;
    shared_word task_done;
};

// Names the work that the calling thread reports next.
static inline struct progress stages_announce(struct stages *stages, const char *name)
{
    stages->stage->name = name;
    return stage_progress(stages->stage);
}

// Sets `earliest`, and from it `first_symbols` if the links are wanted.
#define stages_find_earliest WORDED(stages_find_earliest)
bool stages_find_earliest(struct stages *stages);

// Has the grammar ready. The steps are gone afterwards.
#define stages_finish_rules WORDED(stages_finish_rules)
bool stages_finish_rules(struct stages *stages);

#define stages_timeline WORDED(stages_timeline)
struct timeline *stages_timeline(struct induction *induction, const struct move_table *table,
                                 const struct packed *l_order);

#endif
