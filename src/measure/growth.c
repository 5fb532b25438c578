// What each group of strings adds to those before it, in phrases and in new symbols.
#include "measure/new_stretches.h"
#include "strings/grouping.h"

struct sums {
    uint64_t length, phrases, new_symbols;
};

struct growth {
    const r2z_index *index;
    r2z_index *regrouped; // a selection with each group's strings together, if the index needs one
    bool triples;
    struct grouping groups;
    struct sums *sums;      // by group
    uint64_t string, start; // the open string, and where it starts
    struct error *error;
};

// It goes by the end markers, since an index need not say where its strings end.
static bool take_phrase(void *context, const r2z_phrase *phrase)
{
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

// A row's total is a point of the growth curve only if the group is parsed whole.
static bool regroup(struct growth *self, const r2z_monitor *monitor)
{
    struct members members;
    uint64_t strings = self->index->info.strings;
    if (grouping_members(&members, &self->groups, strings, self->error))
        self->index = self->regrouped =
            selection_open(self->index, members.strings, strings, self->error);
    memory_free(members.strings, members.firsts);
    grouping_free(&self->groups);
    r2z_grouping by = self->groups.by;
    self->groups = (struct grouping){0};
    return self->regrouped != NULL &&
           grouping_make(&self->groups, self->index, by, monitor, self->error);
}

static bool count(struct growth *self, r2z_growth_options options, const r2z_monitor *monitor)
{
    struct error *error = self->error;
    if (!self->index->info.collection)
        return FAIL(error, R2Z_LIMIT, NULL,
                    "the growth needs a collection, and this index is of a single text");
    if (options.k > 0 && options.convert.engine != R2Z_ENGINE_DEFAULT &&
        options.convert.engine != R2Z_ENGINE_INDUCTION)
        return FAIL(error, R2Z_USAGE, NULL, "only induction finds what is new; name no engine");
    if (options.k > 0)
        options.convert.engine = R2Z_ENGINE_INDUCTION;
    struct part part;
    if ((options.k > 0 && !index_check_links(self->index, "finding what is new", error)) ||
        !grouping_of_genomes(&self->groups, self->index,
                             options.by != R2Z_BY_DEFAULT ? options.by : R2Z_BY_STRING, monitor,
                             error) ||
        (self->groups.is_interleaved && !regroup(self, monitor)) ||
        !schedule_plan(self->index, &options.convert, &part, error) ||
        !MEMORY_NEW(self->sums, self->groups.count, error))
        return false;
    part.taker = (struct phrase_taker){take_phrase, self};
    return options.k > 0
               ? new_stretches_find(part, options.k, &options.convert,
                                    (struct stretch_taker){take_stretch, self}, monitor, error)
               : schedule_whole(part, options.convert.threads, monitor, error);
}

r2z_status r2z_growth(const r2z_index *index, const r2z_growth_options *options,
                      bool (*take)(void *context, const r2z_growth_row *row), void *context,
                      const r2z_monitor *monitor, r2z_error *error)
{
    static const r2z_growth_options defaults;
    struct error failure = {.subject = index->file.name};
    options = options != NULL ? options : &defaults;
    struct growth self = {index, .triples = options->convert.triples, .error = &failure};
    bool ok = count(&self, *options, monitor);
    r2z_growth_row row = {0};
    for (uint64_t i = 0; ok && i < self.groups.count; i++) {
        char room[NUMBER_BYTES];
        row.label = self.groups.labels != NULL
                        ? grouping_next_label(&self.groups, row.label)
                        : string_label(&(struct string){.number = i, .name = ""}, room);
        row.length = self.sums[i].length;
        row.total += row.phrases = self.sums[i].phrases;
        row.new_total += row.new_symbols = self.sums[i].new_symbols;
        ok = take(context, &row) || CANCELLED(&failure);
    }
    r2z_close(self.regrouped);
    grouping_free(&self.groups);
    memory_free(self.sums);
    return call_end(&failure, error);
}
