// A merge takes time for the runs of both parts, however short one is. So a short part waits until
// enough others have joined it.
#include "build/batches.h"

#include "base/bases.h"
#include "gauge.h"

// No batch is ended for want of memory while it takes less than this.
enum { LEAST_ROOM = 12 << 20 };

static bool merge_last(struct batches *self)
{
    struct bwt_part *second = &self->parts[--self->count], *first = second - 1;
    bool ok = bwt_parts_align(first, second, self->team->error) &&
              bwt_parts_merge(first, second, self->team);
    bwt_part_free(second);
    self->has_failed = !ok;
    return ok;
}

static bool push(struct batches *self, struct bwt_part *part)
{
    assert(self->count < MOST_PARTS);
    self->parts[self->count++] = *part;
    *part = (struct bwt_part){0};
    bool ok = true;
    while (ok && self->count > 1 &&
           2 * self->parts[self->count - 1].n >= self->parts[self->count - 2].runs.records.count)
        ok = merge_last(self);
    return ok;
}

static bool sort_batch(struct batches *self, struct runs *runs)
{
    bool ok = text_to_runs_finish(self->text, runs) &&
              MEMORY_NEW(runs->values, UINT8_MAX + 1, self->team->error);
    text_to_runs_close(self->text);
    self->text = NULL;
    for (uint64_t byte = 0; ok && byte <= UINT8_MAX; byte++)
        runs->values[byte] = byte == END_MARKER ? self->agreement.marker : byte;
    return ok;
}

static bool end_batch(struct batches *self)
{
    if (self->text == NULL)
        return true;
    struct runs runs = {0};
    struct bwt_part part = {.strings = self->strings, .longest = self->longest};
    self->symbols = self->strings = self->longest = self->room = 0;
    bool ok = sort_batch(self, &runs) && bwt_part_from_runs(&part, &runs, self->team) &&
              push(self, &part);
    runs_free(&runs);
    bwt_part_free(&part);
    return ok;
}

// The BWT of a reversed index is that of the sequences themselves, as a forward one's is.
static bool open_batch(struct batches *self)
{
    if (self->text != NULL)
        return true;
    r2z_build_options options = *self->options;
    options.forward = self->agreement.direction != R2Z_AS_GIVEN;
    self->text = text_to_runs_open(true, &options, DEFAULT_TUNING, self->team->stage.monitor,
                                   self->team->error);
    return self->text != NULL;
}

static bool add(void *context, const uint8_t *bytes, size_t size)
{
    struct batches *self = context;
    const struct agreement *agreement = &self->agreement;
    int marker = agreement->marker <= UINT8_MAX ? (int)agreement->marker : END_MARKER;
    int mirrored = self->options->both_strands ? bases_complements[marker] : 0;
    bool holds_marker = marker != END_MARKER && memchr(bytes, marker, size) != NULL;
    if (holds_marker || (mirrored != 0 && memchr(bytes, mirrored, size) != NULL))
        return FAIL(self->team->error, R2Z_DATA, NULL,
                    "a sequence%s holds `%c`, which ends the strings of the index",
                    holds_marker ? "" : "'s other strand", marker);
    self->length += size;
    return open_batch(self) && text_add(text_to_runs_sink(self->text), bytes, size);
}

// The next string is expected to be as long as the longest, and to add as much for each symbol.
static bool is_full(struct batches *self)
{
    if (self->options->batch > 0)
        return self->symbols >= self->options->batch;
    struct text_memory memory = text_to_runs_memory(self->text);
    if (memory.peak < LEAST_ROOM)
        return false;
    if (self->room == 0)
        self->room = min_u64(gauge_room(self->team->stage.monitor), UINT64_MAX / 2) + memory.now;
    uint64_t next = self->longest << self->options->both_strands;
    return (double)memory.peak * (1 + (double)next / (double)self->symbols) > (double)self->room;
}

static bool end_string(void *context)
{
    struct batches *self = context;
    uint64_t length = self->length + 1, strands = 1U + self->options->both_strands;
    self->length = 0;
    self->symbols += strands * length;
    self->strings += strands;
    self->longest = max_u64(self->longest, length);
    return open_batch(self) && text_end_string(text_to_runs_sink(self->text)) &&
           batches_note_length(self, length) &&
           (strands == 1 || batches_note_length(self, length)) &&
           (!is_full(self) || end_batch(self));
}

struct text_sink batches_sink(struct batches *batches)
{
    return (struct text_sink){add, end_string, batches};
}

bool batches_note_length(struct batches *batches, uint64_t length)
{
    return !batches->lengths.kept ||
           MEMORY_APPEND(&batches->lengths, items, batches->team->error, length);
}

bool batches_add_part(struct batches *batches, struct bwt_part *part)
{
    return end_batch(batches) && push(batches, part);
}

bool batches_finish(struct batches *batches, struct runs *runs)
{
    if (batches->lengths.kept) {
        runs->lengths = batches->lengths.items;
        batches->lengths.items = NULL;
    }
    if (batches->count == 0)
        return sort_batch(batches, runs);
    bool ok = end_batch(batches);
    while (ok && batches->count > 1)
        ok = merge_last(batches);
    if (ok)
        bwt_part_to_runs(&batches->parts[--batches->count], runs);
    return ok;
}

void batches_free(struct batches *batches)
{
    while (batches->count > 0)
        bwt_part_free(&batches->parts[--batches->count]);
    text_to_runs_close(batches->text);
    memory_free(batches->lengths.items);
}
