// The paper's sections.
#ifndef BUILDER_PAPER_H
#define BUILDER_PAPER_H

#include "builder/builder.h"

// Frees the builder's rows. The induction has its times. `split_times` is null to have them chosen.
bool paper_emit(struct builder *builder, const struct induction *induction,
                const uint64_t *split_times, const struct emitter *emitter);

#endif
