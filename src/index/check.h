// The check that every command makes of an index: its checksums, and that its rows add up to n.
#ifndef INDEX_CHECK_H
#define INDEX_CHECK_H

#include "index/index.h"

// The splits [first, end) whose own sections are checked; all other sections always are.
struct split_range {
    uint64_t first, end;
};

// It reports the offset reached.
bool check_index(const r2z_index *index, struct split_range splits, struct progress progress,
                 struct error *error);

// Only the checksums of these sections, where the index has them, and each only once while it
// is open, so that many small calls stay quick. The list ends with SECTION_UNKNOWN.
bool check_sections(const r2z_index *index, const enum section_id *ids, const r2z_monitor *monitor,
                    struct error *error);

// All of it, reporting to the user's monitor.
bool check_whole_index(const r2z_index *index, const r2z_monitor *monitor, struct error *error);

#endif
