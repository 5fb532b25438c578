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
    aside->work(aside->context, &aside->crew);
    aside->lender->lent -= aside->borrowed;
}

void aside_start(struct aside *aside, struct crew *crew, uint64_t items)
{
    struct team *team = &crew->team;
    unsigned unlent = team->size - team->lent;
    if (unlent < 2 || team_members(team, items) < 2)
        return;
    struct error *error = &aside->task.error;
    aside->lender = team;
    aside->borrowed = unlent / 2;
    aside->monitor = (r2z_monitor){.progress = is_wanted, .context = &aside->task};
    aside->crew = (struct crew){
        .stage = {.monitor = &aside->monitor, .error = error},
        .team = {team->size, team->size - aside->borrowed, team->eager, .error = error},
        .error = error};
    team->lent += aside->borrowed;
    task_start(&aside->task, run, aside, true, crew->error->subject);
}

bool aside_finish(struct aside *aside, struct crew *crew, bool ok)
{
    if (aside->task.state == TASK_IDLE)
        return ok && aside->work(aside->context, crew);
    aside->crew.team.lent = 0;
    ok = ok && task_wait(&aside->task, crew_begin(crew, "indexing", 0), crew->error);
    task_drop(&aside->task);
    return ok;
}
