// Passes each string on as it arrives, and keeps it to pass it on again backwards. Of a long string
// only the last block stays in memory, and those before it wait in an unnamed file.
#include "text/both_strands.h"

#include <errno.h>
#include <unistd.h>

#include "base/bases.h"
#include "base/memory.h"
#include "base/symbols.h"

enum { BLOCK_BYTES = 8 << 20 };

static bool spool_block(struct strands *self)
{
    self->used = 0;
    self->spooled++;
    return (self->spool.buffer != NULL || sink_open_spool(&self->spool, self->stage.error)) &&
           sink_write(&self->spool, self->block, BLOCK_BYTES) && sink_flush(&self->spool);
}

static bool fetch_block(struct strands *self)
{
    uint64_t start = --self->spooled * BLOCK_BYTES;
    while (self->used < BLOCK_BYTES) {
        errno = EIO;
        ssize_t got = pread(self->spool.descriptor, self->block + self->used,
                            (size_t)(BLOCK_BYTES - self->used), (off_t)(start + self->used));
        if (got <= 0 && errno != EINTR)
            return FAIL_ERRNO(self->stage.error, self->spool.name, "read a temporary file");
        self->used += got > 0 ? (uint64_t)got : 0;
    }
    return stage_report(&self->stage, 0) && (self->spooled > 0 || sink_rewind(&self->spool));
}

static bool add(void *context, const uint8_t *bytes, size_t size)
{
    struct strands *self = context;
    if (!text_add(self->next, bytes, size))
        return false;
    for (size_t part; size > 0; bytes += part, size -= part) {
        if (self->used == BLOCK_BYTES && !spool_block(self))
            return false;
        part = (size_t)min_u64(size, BLOCK_BYTES - self->used);
        uint8_t *block =
            memory_grow(self->block, &self->capacity, self->used + part, 1, self->stage.error);
        if (block == NULL)
            return false;
        self->block = block;
        block += self->used;
        for (size_t i = 0; i < part; i++)
            block[i] = bases_complements[bytes[i]];
        self->used += part;
    }
    return true;
}

static bool end_string(void *context)
{
    struct strands *self = context;
    bool ok = text_end_string(self->next);
    while (ok && self->used > 0) {
        symbols_reverse(self->block, self->block + self->used, 1);
        ok = text_add(self->next, self->block, (size_t)self->used);
        self->used = 0;
        ok = ok && (self->spooled == 0 || fetch_block(self));
    }
    return ok && text_end_string(self->next);
}

struct text_sink strands_open(struct strands *strands, struct text_sink next,
                              const r2z_monitor *monitor, struct error *error)
{
    strands->next = next;
    strands->stage = (struct stage){monitor, "reading the other strand", 0, error};
    return (struct text_sink){add, end_string, strands};
}

void strands_close(struct strands *strands)
{
    sink_close(&strands->spool);
    memory_free(strands->block);
    *strands = (struct strands){0};
}
