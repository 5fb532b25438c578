// Goes through the long matches and the strings together.
#include "measure/new_stretches.h"

#include "convert/scheduler.h"
#include "measure/gaps.h"
#include "strings/doubts.h"

struct finder {
    struct string_reader reader;
    bool has_string;
    struct string string; // the first that may hold a time from `covered` on
    uint64_t covered;     // the end of the matches so far
    struct stretch_taker taker;
    struct gaps gaps; // empty, unless they are left out
};

static bool pass_on_bases(const struct finder *self, uint64_t from, uint64_t to)
{
    const struct string *string = &self->string;
    for (uint64_t end; (end = gaps_next_bases(&self->gaps, &from, to)) > from; from = end)
        if (!self->taker.take(self->taker.context, string, from - string->time, end - string->time))
            return false;
    return true;
}

// Passes on what the given strings have of the times between the earlier matches and this one.
static bool take_match(void *context, uint64_t begin, uint64_t end, uint64_t distance)
{
    (void)distance;
    struct finder *self = context;
    const struct string *string = &self->string;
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
    if (!index_check_links(part.index, "--new", error) ||
        !strings_check(part.index, monitor, error))
        return false;
    struct finder self = {strings_open(part.index, error), .taker = taker,
                          .gaps = {part.index->info.marker, .error = error}};
    self.has_string = strings_next(&self.reader, &self.string);
    part.engine = ENGINE_INDUCTION;
    part.limits.turns = 0;
    part.matches = (struct match_taker){take_match, &self, k};
    if (options->acgt && gaps_are_possible(part.index))
        part.early = (struct phrase_taker){gaps_take_phrase, &self.gaps};
    bool ok = !self.reader.failed && schedule_whole(part, options->threads, monitor, error);
    memory_free(self.gaps.entries);
    if (ok && !options->acgt)
        doubts_warn_of_gaps(part.index, monitor);
    return ok;
}
