// Passes the matches, which are the LPF array in compressed form, to the caller.
#include "call.h"
#include "convert/scheduler.h"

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
           FAIL(user->error, R2Z_STOPPED, NULL, "cancelled");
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
