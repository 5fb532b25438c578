// Joins the rows, and passes the runs to the caller.
#include "dump/dump.h"

#include "index/rows.h"

enum { RUNS_PER_REPORT = 1 << 18 };

struct merger {
    r2z_run run;
    bool (*take)(void *context, r2z_run run);
    void *context;
};

static bool merge_row(void *context, r2z_run row)
{
    struct merger *merger = context;
    if (merger->run.length > 0 && row.symbol != merger->run.symbol) {
        if (!merger->take(merger->context, merger->run))
            return false;
        merger->run.length = 0;
    }
    merger->run = (r2z_run){row.symbol, merger->run.length + row.length};
    return true;
}

bool maximal_runs_each(const r2z_index *index, bool (*take)(void *context, r2z_run run),
                       void *context)
{
    struct merger merger = {{0, 0}, take, context};
    return index_each_row(index, merge_row, &merger) && take(context, merger.run);
}

struct ranked_runs {
    const r2z_index *index;
    bool (*take)(void *context, const r2z_ranked_run *run);
    void *context;
    struct stage stage;
    uint64_t done;
};

static bool pass_ranked(void *context, r2z_run run)
{
    struct ranked_runs *user = context;
    r2z_ranked_run ranked = {index_value(user->index, run.symbol), run.length, run.symbol};
    if (!user->take(user->context, &ranked))
        return CANCELLED(user->stage.error);
    return ++user->done % RUNS_PER_REPORT != 0 || stage_report(&user->stage, user->done);
}

r2z_status r2z_runs(const r2z_index *index, bool (*take)(void *context, const r2z_ranked_run *run),
                    void *context, const r2z_monitor *monitor, r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    struct stage stage = {monitor, "listing the runs", index->params.r, &failure};
    if (index_check_own_bwt(index, "listing its runs", &failure) &&
        check_whole_index(index, monitor, &failure))
        maximal_runs_each(index, pass_ranked,
                          &(struct ranked_runs){index, take, context, stage, 0});
    return call_end(&failure, error);
}
