// Goes through the long matches and the strings together.
#include "measure/new_stretches.h"

#include "measure/gaps.h"
#include "strings/grouping.h"

struct finder {
    struct string_reader reader;
    bool has_string;
    struct string string; // the first that may hold a time from `covered` on
    uint64_t covered;     // the end of the matches so far
    struct stretch_taker taker;
    struct gaps gaps;
    uint64_t k; // the least length of an island that counts
};

// An island that reaches k - 1 times beyond the stretch is long enough, so the search ends there.
static bool pass_on_bases(const struct finder *self, uint64_t from, uint64_t to)
{
    const struct string *string = &self->string;
    uint64_t start = from - min_u64(from - string->time, self->k - 1);
    uint64_t limit = min_u64(to + self->k - 1, string->time + string->length);
    for (uint64_t end; (end = gaps_next_island(&self->gaps, &start, limit, self->k)) > start;
         start = end)
        if (!self->taker.take(self->taker.context, string, max_u64(start, from) - string->time,
                              min_u64(end, to) - string->time))
            return false;
    return true;
}

// Passes on what the given strings have of the times between the earlier matches and this one.
static bool take_match(void *context, uint64_t begin, uint64_t end, uint64_t distance)
{
    (void)distance;
    struct finder *self = context;
    const struct string *string = &self->string;
    // At either end a match may hold fewer than k bases of an island that goes on. Those stay new.
    if (self->gaps.count > 0 && begin < end) {
        uint64_t first = gaps_first(&self->gaps, begin, begin + self->k);
        uint64_t last = gaps_after_last(&self->gaps, end - self->k, end);
        begin = first < begin + self->k ? first : begin;
        end = last > end - self->k ? last : end;
    }
    for (; self->has_string; self->has_string = strings_next(&self->reader, &self->string)) {
        uint64_t string_end = string->time + string->length;
        uint64_t from = max_u64(self->covered, string->time), to = min_u64(begin, string_end);
        if (from < to && !pass_on_bases(self, from, to))
            return false;
        if (string_end > begin)
            break;
    }
    self->covered = max_u64(self->covered, end);
    return !self->reader.failed;
}

bool new_stretches_find(struct part part, uint64_t k, const r2z_convert_options *options,
                        struct stretch_taker taker, const r2z_monitor *monitor, struct error *error)
{
    struct finder self = {strings_open(part.index, error), .taker = taker};
    if (!strings_check(part.index, monitor, error) ||
        !gaps_open_for_genomes(&self.gaps, part.index, options, error))
        return false;
    self.k = self.gaps.only_bases ? min_u64(k, part.index->params.n) : 1;
    self.has_string = strings_next(&self.reader, &self.string);
    part.matches = (struct match_taker){take_match, &self, k};
    if (self.gaps.are_possible)
        part.early = (struct phrase_taker){gaps_take_phrase, &self.gaps};
    bool ok = !self.reader.failed && schedule_whole(part, options->threads, monitor, error);
    memory_free(self.gaps.entries);
    return ok;
}

// The stretches go to the caller in the coordinates of the strings as they were given.
struct listing {
    bool (*take)(void *context, const r2z_stretch *stretch);
    void *context;
    struct error *error;

    // Where S has each string backwards, a string's stretches wait to be passed on from the last.
    bool reversed;
    struct string string;
    struct range *waiting;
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
        struct range stretch = self->waiting[--self->count];
        if (!pass_on(self, &self->string, stretch.first, stretch.end))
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
                         (struct range){string->length - to, string->length - from});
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
