// Which sections a user means by a name: the file's own name, or the README's.
#ifndef DUMP_SECTION_REQUEST_H
#define DUMP_SECTION_REQUEST_H

#include "index/index.h"

enum section_extent {
    ONE_SECTION,
    EVERY_SPLIT, // of a section that stands once for each
    EVERY_SET,   // the three predecessor sets
};

// It describes the first section of its extent.
struct section_request {
    const struct section *section;
    enum section_id id;
    uint64_t split;
    enum section_extent extent;
};

// Refuses a name for which the index has no section, and lists those that it has.
bool section_request_read(const r2z_index *index, const char *name, struct section_request *request,
                          struct error *error);

#endif
