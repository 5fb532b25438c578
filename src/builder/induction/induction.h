// The builder's stages that follow the runs and not the text, behind one interface for both sizes
// of word. Once LF has been induced, they give the links, a timeline, or both.
#ifndef BUILDER_INDUCTION_INDUCTION_H
#define BUILDER_INDUCTION_INDUCTION_H

#include "base/sweep/word.h"
#include "builder/images.h"
#include "builder/timeline.h"
#include "index/sections.h"
#include "monitor.h"

struct induction {
    const struct induction_calls *calls;
    bool over_budget; // then it is good for nothing but to be closed
    uint64_t steps;
    uint64_t reached; // positions on the strings' walks; n exactly for a BWT
    const struct string_end *ends;
};

struct induction_plan {
    bool links, timeline;
    bool one_stage_at_a_time; // even if memory allows more
};

struct induction_calls {
    // Induces LF. Null on failure.
    struct induction *(*open)(const struct row_list *pieces, const struct params *params,
                              uint64_t budget, bool second_thread, struct stage *stage);

    // For a BWT: says what will be asked for. It keeps the pointers.
    void (*begin)(struct induction *induction, struct induction_plan plan,
                  const struct params *params, struct stage *stage);

    // The table's end markers have been tied. Under FL `l_order` has each piece's row. Null on
    // failure.
    struct timeline *(*timeline)(struct induction *induction, const struct move_table *table,
                                 const struct packed *l_order);

    // After the timeline, if there is one, has been closed.
    bool (*emit_links)(struct induction *induction, bool prefer_move,
                       const struct emitter *emitter);

    void (*close)(struct induction *induction);
};

extern const struct induction_calls EVERY_WORDED(induction_calls);

#endif
