// Keeps the matches in memory, or in a file.
#include "convert/induction/matches.h"

#include <sys/mman.h>

#include "base/memory.h"

bool matches_open(struct matches *matches, uint64_t capacity, struct error *error)
{
    *matches = (struct matches){.items = memory_new(capacity, sizeof(struct match), error),
                                .capacity = capacity,
                                .error = error};
    if (matches->items != NULL)
        matches->items[0] = (struct match){WORD_MAX, WORD_MAX, 0};
    return matches->items != NULL;
}

bool matches_spill(struct matches *matches)
{
    if ((matches->spool.buffer == NULL && !sink_open_spool(&matches->spool, matches->error)) ||
        !sink_write(&matches->spool, matches->items, (size_t)matches->last * sizeof(struct match)))
        return false;
    matches->items[0] = matches->items[matches->last];
    matches->last = 0;
    return true;
}

bool matches_finish(struct matches *matches)
{
    struct sink *spool = &matches->spool;
    if (spool->buffer == NULL)
        return true;
    if (!matches_spill(matches) || !sink_write(spool, matches->items, sizeof(struct match)) ||
        !sink_flush(spool))
        return false;
    if (spool->written > PTRDIFF_MAX)
        return FAIL(matches->error, ERROR_LIMIT, NULL,
                    "its matches do not fit a 32-bit address space");
    void *items = mmap(NULL, (size_t)spool->written, PROT_READ, MAP_PRIVATE, spool->descriptor, 0);
    if (items == MAP_FAILED)
        return FAIL_ERRNO(matches->error, spool->name, "map a temporary file");
    memory_free(matches->items);
    matches->items = items;
    matches->mapped = (size_t)spool->written;
    matches->last = spool->written / sizeof(struct match) - 1;
    return true;
}

void matches_free(struct matches *matches)
{
    if (matches->mapped > 0)
        munmap(matches->items, matches->mapped);
    else
        memory_free(matches->items);
    sink_close(&matches->spool);
}
