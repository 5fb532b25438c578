// The matches, which are the LPF array in compressed form, and the values of that and of the PLCP
// at chosen positions.
//
// Both arrays fall by one from each position to the next, down to 0, except where a link or a match
// starts. So the value at q is how far q lies before the *limit* of the last one that starts by q.
// The positions are sorted, and go through the links or the matches together with them.

#include "base/records.h"
#include "convert/part.h"
#include "dump/dump.h"

struct user_matches {
    const r2z_index *index;
    bool (*take)(void *context, const r2z_match *match);
    void *context;
    struct error *error;
};

static bool pass_to_user(void *context, uint64_t begin, uint64_t end, uint64_t distance)
{
    const struct user_matches *user = context;
    if (begin == end)
        return true;
    if (end > params_length(&user->index->params) || distance - 1 >= begin)
        return index_refuse(user->index, SECTION_LINKS, 0, user->error);
    return user->take(user->context, &(r2z_match){begin, begin - distance, end - begin}) ||
           CANCELLED(user->error);
}

r2z_status r2z_matches(const r2z_index *index, const r2z_convert_options *options,
                       bool (*take)(void *context, const r2z_match *match), void *context,
                       const r2z_monitor *monitor, r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    struct user_matches user = {index, take, context, &failure};
    r2z_convert_options asked = options != NULL ? *options : (r2z_convert_options){0};
    asked.engine = R2Z_ENGINE_INDUCTION;
    struct part part;
    if (index_check_links(index, "the LPF array", &failure) &&
        schedule_plan(index, &asked, &part, &failure)) {
        part.matches = (struct match_taker){pass_to_user, &user, 1};
        schedule_whole(part, asked.threads, monitor, &failure);
    }
    return call_end(&failure, error);
}

struct lookups {
    struct records asked; // by position
    struct field position, number;
    uint64_t answered;
    uint64_t limit;
    uint64_t *values;
};

static bool ask(struct lookups *self, const r2z_index *index, const uint64_t *positions,
                size_t count, const r2z_monitor *monitor, struct error *error)
{
    uint64_t n = index->params.n;
    self->position = records_add_field(&self->asked, n);
    self->number = records_add_field(&self->asked, count);
    if (!records_allocate(&self->asked, count, error))
        return false;
    for (size_t i = 0; i < count; i++) {
        uint64_t position = positions[i];
        if (position >= n)
            return FAIL(error, R2Z_USAGE, NULL,
                        "it has no position %" PRIu64 ", since its last is %" PRIu64, position,
                        n - 1);
        records_put(&self->asked, i, self->position, position);
        records_put(&self->asked, i, self->number, i);
    }
    struct stage stage = {monitor, "sorting the positions", 0, error};
    return records_sort_alone(&self->asked, self->position, n, stage);
}

// Answers for the positions before `start`, from which `limit` holds.
static bool advance(struct lookups *self, uint64_t start, uint64_t limit)
{
    for (; self->answered < self->asked.count; self->answered++) {
        uint64_t position = records_get(&self->asked, self->answered, self->position);
        if (position >= start)
            break;
        self->values[records_get(&self->asked, self->answered, self->number)] =
            max_u64(self->limit, position) - position;
    }
    self->limit = limit;
    return true;
}

static bool take_link(void *context, const r2z_link *link)
{
    return advance(context, link->position, link->position + link->plcp);
}

static bool take_match(void *context, const r2z_match *match)
{
    return advance(context, match->position, match->position + match->length);
}

r2z_status r2z_plcp(const r2z_index *index, const uint64_t *positions, uint64_t *values,
                    size_t count, const r2z_monitor *monitor, r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    struct lookups self = {.values = values};
    if (ask(&self, index, positions, count, monitor, &failure) &&
        link_order_each(index, "the PLCP array", take_link, &self, monitor, &failure))
        advance(&self, UINT64_MAX, 0);
    records_free(&self.asked);
    return call_end(&failure, error);
}

r2z_status r2z_lpf(const r2z_index *index, const r2z_convert_options *options,
                   const uint64_t *positions, uint64_t *values, size_t count,
                   const r2z_monitor *monitor, r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    struct lookups self = {.values = values};
    r2z_error own;
    if (ask(&self, index, positions, count, monitor, &failure) &&
        call_adopt(&failure, r2z_matches(index, options, take_match, &self, monitor, &own), &own))
        advance(&self, UINT64_MAX, 0);
    records_free(&self.asked);
    return call_end(&failure, error);
}
