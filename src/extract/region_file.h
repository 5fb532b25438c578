// Reads files of regions.
#ifndef EXTRACT_REGION_FILE_H
#define EXTRACT_REGION_FILE_H

#include "base/error.h"

struct region_texts {
    char **items;
    uint64_t count, capacity;
};

bool region_texts_add(struct region_texts *texts, const char *text, struct error *error);
bool region_file_read(const char *path, struct region_texts *texts, struct error *error);

#endif
