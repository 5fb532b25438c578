// Passes each string on as it arrives, and keeps it to pass it on again backwards. Of a long string
// only the last block stays in memory, and those before it wait in an unnamed file.
#include "text/both_strands.h"

#include <errno.h>
#include <unistd.h>

#include "base/bases.h"
#include "base/memory.h"
#include "base/sink.h"
#include "base/symbols.h"
#include "monitor.h"
#include "text/text_to_runs.h"

enum { BLOCK_BYTES = 8 << 20 };

struct strands {
    void *text; // the context of text_to_runs
    uint8_t *block;
    uint64_t used, capacity;
    struct sink spool;
    uint64_t spooled; // whole blocks of the open string
    struct stage stage;
};

static void close_strands(void *context)
{
    struct strands *self = context;
    if (self == NULL)
        return;
    text_to_runs.close(self->text);
    sink_close(&self->spool);
    memory_free(self->block);
    memory_free(self);
}

static void *open_strands(bool collection, const r2z_build_options *options,
                          const r2z_monitor *monitor, struct error *error)
{
    struct strands *self = memory_new(1, sizeof *self, error);
    if (self == NULL)
        return NULL;
    self->stage = (struct stage){monitor, "reading the other strand", 0, error};
    self->text = text_to_runs.open(collection, options, monitor, error);
    if (self->text != NULL)
        return self;
    close_strands(self);
    return NULL;
}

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
    if (!text_to_runs.add(self->text, bytes, size))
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
    bool ok = text_to_runs.end_string(self->text);
    while (ok && self->used > 0) {
        symbols_reverse(self->block, self->block + self->used, 1);
        ok = text_to_runs.add(self->text, self->block, (size_t)self->used);
        self->used = 0;
        ok = ok && (self->spooled == 0 || fetch_block(self));
    }
    return ok && text_to_runs.end_string(self->text);
}

static bool finish(void *context, struct runs *runs)
{
    struct strands *self = context;
    sink_close(&self->spool);
    memory_free(self->block);
    self->block = NULL;
    return text_to_runs.finish(self->text, runs);
}

const struct text_taker both_strands_to_runs = {open_strands, add, end_string, finish,
                                                close_strands};
