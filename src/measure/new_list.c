// Passes the new stretches to the caller, in the coordinates of the strings as they were given.
#include "call.h"
#include "convert/part.h"
#include "measure/new_stretches.h"
#include "strings/grouping.h"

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
    r2z_stretch stretch = {string_label(string, room), string->number, .start = from, .end = to};
    return self->take(self->context, &stretch) || CANCELLED(self->error);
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
    self->string = *string;
    return MEMORY_APPEND(self, waiting, self->error,
                         (struct waiting_stretch){string->length - to, string->length - from});
}

r2z_status r2z_new_stretches(const r2z_index *index, uint64_t k, const r2z_convert_options *options,
                             bool (*take)(void *context, const r2z_stretch *stretch), void *context,
                             const r2z_monitor *monitor, r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    struct listing listing = {take, context, &failure,
                              .reversed = index->params.direction == R2Z_REVERSED};
    r2z_convert_options own = options != NULL ? *options : (r2z_convert_options){0};
    own.engine = R2Z_ENGINE_INDUCTION;
    struct part part;
    if ((k > 0 || FAIL(&failure, R2Z_USAGE, NULL, "K is at least 1")) &&
        index_check_links(index, "finding what is new", &failure) &&
        schedule_plan(index, &own, &part, &failure) && strings_check(index, monitor, &failure) &&
        names_check_for_bed(index, NULL, 0, &failure) &&
        new_stretches_find(part, k, &own, (struct stretch_taker){take_stretch, &listing}, monitor,
                           &failure))
        pass_on_waiting(&listing);
    memory_free(listing.waiting);
    return call_end(&failure, error);
}
