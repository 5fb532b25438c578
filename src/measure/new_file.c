// The public functions that give the new stretches: to a callback, and as BED.
#include "call.h"
#include "convert/scheduler.h"
#include "measure/bed.h"
#include "measure/new_stretches.h"
#include "strings/doubts.h"

struct listing {
    bool (*take)(void *context, const r2z_stretch *stretch);
    void *context;
    struct error *error;

    // Where S has each string backwards, a string's stretches wait to be passed on from the last.
    bool reversed;
    struct string string;
    struct waiting_stretch {
        uint64_t from, to;
    } * waiting;
    uint64_t count, capacity;
};

static bool pass_on(const struct listing *self, const struct string *string, uint64_t from,
                    uint64_t to)
{
    char room[NUMBER_BYTES];
    r2z_stretch stretch = {string_label(string, room), string->number, from, to, 0, {0}};
    return self->take(self->context, &stretch) || FAIL(self->error, R2Z_STOPPED, NULL, "cancelled");
}

static bool pass_on_waiting(struct listing *self)
{
    while (self->count > 0) {
        struct waiting_stretch stretch = self->waiting[--self->count];
        if (!pass_on(self, &self->string, stretch.from, stretch.to))
            return false;
    }
    return true;
}

static bool take_stretch(void *context, const struct string *string, uint64_t from, uint64_t to)
{
    struct listing *self = context;
    if (!self->reversed)
        return pass_on(self, string, from, to);
    if (string->number != self->string.number && !pass_on_waiting(self))
        return false;
    struct waiting_stretch *waiting =
        memory_grow(self->waiting, &self->capacity, self->count + 1, sizeof *waiting, self->error);
    if (waiting == NULL)
        return false;
    self->waiting = waiting;
    self->string = *string;
    waiting[self->count++] = (struct waiting_stretch){string->length - to, string->length - from};
    return true;
}

static bool list(const r2z_index *index, uint64_t k, const r2z_convert_options *options,
                 struct listing listing, const r2z_monitor *monitor)
{
    r2z_convert_options own = options != NULL ? *options : (r2z_convert_options){0};
    own.engine = R2Z_ENGINE_DEFAULT;
    listing.reversed = index->params.direction == R2Z_REVERSED;
    struct part part;
    bool ok = (k > 0 || FAIL(listing.error, R2Z_USAGE, NULL, "K is at least 1")) &&
              schedule_plan(index, &own, &part, listing.error) &&
              new_stretches_find(part, k, &own, (struct stretch_taker){take_stretch, &listing},
                                 monitor, listing.error) &&
              pass_on_waiting(&listing);
    memory_free(listing.waiting);
    if (ok)
        doubts_note_one_strand(index, monitor);
    return ok;
}

r2z_status r2z_new_stretches(const r2z_index *index, uint64_t k, const r2z_convert_options *options,
                             bool (*take)(void *context, const r2z_stretch *stretch), void *context,
                             const r2z_monitor *monitor, r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    list(index, k, options, (struct listing){take, context, .error = &failure}, monitor);
    return call_end(&failure, error);
}

r2z_status r2z_new_file(const r2z_index *index, uint64_t k, const r2z_convert_options *options,
                        const char *output, const r2z_monitor *monitor, r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    struct bed bed;
    bool ok =
        bed_open(&bed, index, output, false, monitor, &failure) &&
        list(index, k, options, (struct listing){bed_write, &bed, .error = &failure}, monitor);
    bed_finish(&bed, ok, monitor);
    return call_end(&failure, error);
}
