// Keeps the matches in memory, or in a file.
#include "convert/induction/matches.h"

#include <sys/mman.h>

#include "base/memory.h"

bool matches_open(struct matches *matches, uint64_t capacity, struct error *error)
{
    uint8_t *items = memory_new(capacity, MATCH_BYTES, error);
    *matches = (struct matches){.items = items, .last = items, .error = error};
    if (items == NULL)
        return false;
    matches->end = STORED_AT(items, capacity, struct match);
    words_store(items, &(struct match){WORD_MAX, WORD_MAX, 0}, MATCH_BYTES);
    return true;
}

bool matches_spill(struct matches *matches)
{
    if ((matches->spool.buffer == NULL && !sink_open_spool(&matches->spool, matches->error)) ||
        !sink_write(&matches->spool, matches->items, (size_t)(matches->last - matches->items)))
        return false;
    memmove(matches->items, matches->last, MATCH_BYTES);
    matches->last = matches->items;
    return true;
}

bool matches_finish(struct matches *matches)
{
    struct sink *spool = &matches->spool;
    if (spool->buffer == NULL)
        return true;
    if (!matches_spill(matches) || !sink_write(spool, matches->items, MATCH_BYTES) ||
        !sink_flush(spool))
        return false;
    if (spool->written > PTRDIFF_MAX)
        return FAIL(matches->error, R2Z_LIMIT, NULL,
                    "its matches do not fit a 32-bit address space");
    void *items = mmap(NULL, (size_t)spool->written, PROT_READ, MAP_PRIVATE, spool->descriptor, 0);
    if (items == MAP_FAILED)
        return FAIL_ERRNO(matches->error, spool->name, "map a temporary file");
    memory_free(matches->items);
    matches->items = items;
    matches->mapped = (size_t)spool->written;
    matches->last = matches->items + matches->mapped - MATCH_BYTES;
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
