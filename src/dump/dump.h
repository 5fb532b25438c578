// What an index holds, in the order and the terms in which a user asks for it.
#ifndef DUMP_DUMP_H
#define DUMP_DUMP_H

#include "index/index.h"

// The BWT's maximal runs, joined again from the rows that an index has cut them into. The symbols
// are ranks, and nothing is checked. False if `take` was, which ends it.
bool maximal_runs_each(const r2z_index *index, bool (*take)(void *context, r2z_run run),
                       void *context);

// False cancels.
typedef bool link_taker(void *context, const r2z_link *link);

// `user` names what needs them, in the refusal of an index that has none to give.
bool link_order_each(const r2z_index *index, const char *user, link_taker *take, void *context,
                     const r2z_monitor *monitor, struct error *error);

enum section_extent {
    ONE_SECTION,
    EVERY_SPLIT, // of a section that stands once for each
    EVERY_SET,   // the three predecessor sets
};

// Which sections a user means by a name. It describes the first of its extent.
struct section_request {
    const struct section *section;
    enum section_id id;
    uint64_t split;
    enum section_extent extent;
};

// Refuses a name for which the index has no section, and lists those that it has.
bool section_request_read(const r2z_index *index, const char *name, struct section_request *request,
                          struct error *error);

r2z_status dump_paper(const r2z_index *index, const char *output, bool force,
                      const r2z_monitor *monitor, r2z_error *error);

#endif
