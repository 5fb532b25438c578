// Lends half of the threads, and takes them back.
#include "builder/aside.h"

static bool is_wanted(void *context, const char *stage, uint64_t done, uint64_t total)
{
    (void)stage, (void)total;
    return progress_report(task_progress(context), done);
}

static void run(void *context)
{
    struct aside *aside = context;
    aside->work(aside->context, &aside->team);
    aside->lender->lent -= aside->borrowed;
}

void aside_start(struct aside *aside, struct team *team, uint64_t items)
{
    unsigned unlent = team->size - team->lent;
    if (unlent < 2 || team_members(team, items) < 2)
        return;
    struct error *error = &aside->task.error;
    aside->lender = team;
    aside->borrowed = unlent / 2;
    aside->monitor = (r2z_monitor){.progress = is_wanted, .context = &aside->task};
    team_open(&aside->team, team->size, &aside->monitor, error);
    aside->team.lent = team->size - aside->borrowed;
    aside->team.eager = team->eager;
    team->lent += aside->borrowed;
    task_start(&aside->task, run, aside, true, team->error->subject);
}

bool aside_finish(struct aside *aside, struct team *team, bool ok)
{
    if (aside->task.state == TASK_IDLE)
        return ok && aside->work(aside->context, team);
    aside->team.lent = 0;
    ok = ok && task_wait(&aside->task, team_begin(team, "indexing", 0), team->error);
    task_drop(&aside->task);
    return ok;
}
