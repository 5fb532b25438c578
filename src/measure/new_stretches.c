// Goes through the long matches and the strings together.
#include "measure/new_stretches.h"

#include "convert/part.h"
#include "measure/gaps.h"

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
