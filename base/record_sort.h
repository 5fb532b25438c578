// Sorts records by a field.
#ifndef BASE_RECORD_SORT_H
#define BASE_RECORD_SORT_H

#include "base/records.h"
#include "base/threads.h"

// Into rising order, in which equal keys keep theirs. No key is above `largest` < 2^63. It takes as
// much memory again as the records do.
bool records_sort(struct records *records, struct field key, uint64_t largest, struct team *team);

#endif
