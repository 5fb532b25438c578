// Keeps the parts of an index that are read once out of the resident memory.
#ifndef INDEX_PAGES_H
#define INDEX_PAGES_H

#include <sys/mman.h>

#include "index/index.h"

// A multiple of the page size, and the most that one fault commonly maps.
enum { PASSED_BYTES = 2 << 20 };

// A reader has gone from `from` to `to`. This lets go of the blocks of that size whose ends it has
// passed.
//
// They stay readable for every thread: the mapping is never written to, so the next read faults the
// same bytes in from the file, which for a pipe is its copy. Memory without a file is left alone.
static inline void index_pass(const r2z_index *index, const uint8_t *from, const uint8_t *to)
{
    const struct container *file = &index->file;
    size_t first = (size_t)(from - file->bytes) / PASSED_BYTES * PASSED_BYTES;
    size_t end = (size_t)(to - file->bytes) / PASSED_BYTES * PASSED_BYTES;
    if (file->descriptor >= 0 && first < end)
        (void)madvise((void *)(file->bytes + first), end - first, MADV_DONTNEED);
}

#endif
