// What each group of strings adds to those before it, in phrases and in new symbols.
#include "call.h"
#include "convert/scheduler.h"
#include "measure/new_stretches.h"
#include "strings/doubts.h"
#include "strings/grouping.h"

struct sums {
    uint64_t length, phrases, new_symbols;
};

struct growth {
    const r2z_index *index;
    bool triples;
    struct grouping groups;
    struct sums *sums;      // by group
    uint64_t string, start; // the open string, and where it starts
    struct error *error;
};

// It goes by the end markers, since an index need not say where its strings end.
static bool take_phrase(void *context, const r2z_phrase *phrase, bool reverse)
{
    (void)reverse;
    struct growth *self = context;
    const r2z_info *info = &self->index->info;
    if (self->string == info->strings)
        return FAIL(self->error, R2Z_DATA, NULL, "damaged: false contents give too many strings");
    struct sums *sums = &self->sums[grouping_of_string(&self->groups, self->string)];
    sums->phrases++;
    if ((self->triples || phrase->length == 0) && phrase->symbol == info->marker) {
        uint64_t end = phrase->position + phrase->length;
        sums->length += end - self->start;
        self->start = end + 1;
        self->string++;
    }
    return true;
}

static bool take_stretch(void *context, const struct string *string, uint64_t from, uint64_t to)
{
    struct growth *self = context;
    self->sums[grouping_of_string(&self->groups, string->number)].new_symbols += to - from;
    return true;
}

static bool count(struct growth *self, const r2z_growth_options *options,
                  const r2z_monitor *monitor)
{
    struct error *error = self->error;
    struct part part;
    if (!self->index->info.collection)
        return FAIL(error, R2Z_LIMIT, NULL,
                    "--growth needs a collection, and this index is of a single text");
    if (!call_check_options(options->reserved, sizeof options->reserved, 0, error) ||
        !schedule_plan(self->index, &options->convert, &part, error) ||
        !grouping_make(&self->groups, self->index, options->by, "--growth-by", monitor, error) ||
        !grouping_warn(&self->groups, self->index, "--growth-by", monitor, error) ||
        (self->sums = memory_new(self->groups.count, sizeof *self->sums, error)) == NULL)
        return false;
    grouping_warn_of_order(&self->groups, self->index, monitor);
    part.taker = (struct phrase_taker){take_phrase, self};
    return options->k > 0
               ? new_stretches_find(part, options->k, &options->convert,
                                    (struct stretch_taker){take_stretch, self}, monitor, error)
               : schedule_whole(part, options->convert.threads, monitor, error);
}

r2z_status r2z_growth(const r2z_index *index, const r2z_growth_options *options,
                      bool (*take)(void *context, const r2z_growth_row *row), void *context,
                      const r2z_monitor *monitor, r2z_error *error)
{
    static const r2z_growth_options defaults;
    struct error failure = {.subject = index->file.name};
    options = options != NULL ? options : &defaults;
    struct growth self = {index, options->convert.triples, .error = &failure};
    bool ok = count(&self, options, monitor);
    r2z_growth_row row = {0};
    for (uint64_t i = 0; ok && i < self.groups.count; i++) {
        char room[NUMBER_BYTES];
        row.label = self.groups.labels != NULL
                        ? grouping_next_label(&self.groups, row.label)
                        : string_label(&(struct string){.number = i, .name = ""}, room);
        row.length = self.sums[i].length;
        row.total += row.phrases = self.sums[i].phrases;
        row.new_total += row.new_symbols = self.sums[i].new_symbols;
        ok = take(context, &row) || FAIL(&failure, R2Z_STOPPED, NULL, "cancelled");
    }
    if (ok)
        doubts_note_one_strand(index, monitor);
    grouping_free(&self.groups);
    memory_free(self.sums);
    return call_end(&failure, error);
}
