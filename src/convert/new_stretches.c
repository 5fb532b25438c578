// Goes through the long matches and the strings together.
#include "convert/new_stretches.h"

#include "convert/scheduler.h"

struct finder {
    struct string_reader reader;
    bool has_string;
    struct string string; // the first that may hold a time from `covered` on
    uint64_t covered;     // the end of the matches so far
    struct stretch_taker taker;
};

// Passes on what the given strings have of the times between the earlier matches and this one.
static bool take_match(void *context, uint64_t begin, uint64_t end)
{
    struct finder *self = context;
    const struct string *string = &self->string;
    for (; self->has_string; self->has_string = strings_next(&self->reader, &self->string)) {
        uint64_t string_end = string->time + string->length;
        uint64_t from = max_u64(self->covered, string->time), to = min_u64(begin, string_end);
        if (from < to &&
            !self->taker.take(self->taker.context, string, from - string->time, to - string->time))
            return false;
        if (string_end > begin)
            break;
    }
    self->covered = max_u64(self->covered, end);
    return !self->reader.failed;
}

bool new_stretches_find(struct part part, uint64_t k, uint32_t threads, struct stretch_taker taker,
                        const r2z_monitor *monitor, struct error *error)
{
    if (!part.index->has_links)
        return index_lacks_links("--new", error);
    if (!strings_check(part.index, monitor, error))
        return false;
    struct finder self = {strings_open(part.index, error), .taker = taker};
    self.has_string = strings_next(&self.reader, &self.string);
    part.engine = ENGINE_INDUCTION;
    part.limits.turns = 0;
    part.matches = (struct match_taker){take_match, &self, k};
    return !self.reader.failed && schedule_whole(part, threads, monitor, error);
}
