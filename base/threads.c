// Starts, awaits and drops threads.
#include "base/threads.h"

#include <errno.h>
#include <time.h>

#include "base/bits.h"
#include "base/processors.h"

enum { POLL_NANOSECONDS = 50 * 1000 * 1000, SECOND = 1000 * 1000 * 1000 };
enum { ITEMS_PER_MEMBER = 1 << 13 };

// Fewer take some milliseconds, and even counting the processors would show in the smallest.
enum { LEAST_SHARED_SYMBOLS = 1 << 16 };

unsigned threads_count(uint32_t wanted, uint64_t symbols)
{
    if (wanted == 0 && symbols < LEAST_SHARED_SYMBOLS)
        return 1;
    return wanted > 0 ? wanted : processors_available();
}

static void *enter(void *argument)
{
    struct task *task = argument;
    task->run(task->context);
    task->finished = true;
    return NULL;
}

void task_start(struct task *task, void (*run)(void *context), void *context, bool worth_a_thread,
                const char *subject)
{
    task->run = run;
    task->context = context;
    task->error.subject = subject;
    task->state = TASK_PUT_OFF;
    pthread_attr_t attributes;
    if (!worth_a_thread || pthread_attr_init(&attributes) != 0)
        return;
    pthread_attr_setstacksize(&attributes, TASK_STACK_BYTES);
    if (pthread_create(&task->thread, &attributes, enter, task) == 0)
        task->state = TASK_ON_THREAD;
    pthread_attr_destroy(&attributes);
}

static bool still_wanted(void *context, uint64_t done)
{
    (void)done;
    struct task *task = context;
    if (task->waiter != NULL && !task->unwanted)
        task->unwanted = !progress_report(*task->waiter, 0);
    return !task->unwanted;
}

struct progress task_progress(struct task *task)
{
    return (struct progress){still_wanted, task};
}

bool task_wait(struct task *task, struct progress progress, struct error *error)
{
    if (task->state == TASK_PUT_OFF) {
        task->state = TASK_IDLE;
        task->waiter = &progress;
        enter(task);
        task->waiter = NULL;
    }
    while (task->state == TASK_ON_THREAD) {
        struct timespec deadline;
        clock_gettime(CLOCK_REALTIME, &deadline);
        deadline.tv_sec += (deadline.tv_nsec + POLL_NANOSECONDS) / SECOND;
        deadline.tv_nsec = (deadline.tv_nsec + POLL_NANOSECONDS) % SECOND;
        if (pthread_timedjoin_np(task->thread, NULL, &deadline) != ETIMEDOUT)
            task->state = TASK_IDLE;
        else if (!progress_report(progress, 0))
            return false;
    }
    error_adopt(error, &task->error);
    return task->error.status == R2Z_OK && !task->unwanted;
}

void task_drop(struct task *task)
{
    task->unwanted = true;
    if (task->state == TASK_ON_THREAD)
        pthread_join(task->thread, NULL);
    task->state = TASK_IDLE;
}

struct helper {
    _Alignas(LINE_PAIR) struct task task;
    struct member member;
    team_work *work;
    void *context;
};

static void run_helper(void *argument)
{
    struct helper *helper = argument;
    helper->work(helper->context, &helper->member);
}

unsigned team_members(const struct team *team, uint64_t items)
{
    return (unsigned)min_u64(team->size - team->lent,
                             max_u64(items / (team->eager ? 1 : ITEMS_PER_MEMBER), 1));
}

bool team_run(struct team *team, unsigned count, team_work *work, void *context)
{
    struct aligned room = {0};
    if (count > 1 &&
        (room = memory_new_aligned(count, sizeof(struct helper), LINE_PAIR, team->error)).block ==
            NULL)
        return false;
    struct helper *helpers = room.items;
    for (unsigned i = 1; i < count; i++) {
        helpers[i] = (struct helper){
            .member = {i, count, team, &helpers[i].task.error}, .work = work, .context = context};
        task_start(&helpers[i].task, run_helper, &helpers[i], true, team->error->subject);
    }
    work(context, &(struct member){0, count, team, team->error});
    for (unsigned i = 1; i < count; i++)
        if (helpers[i].task.state == TASK_PUT_OFF && !team->stopped)
            run_helper(&helpers[i]);
    // The members heed `stopped` alone, so dropping them only waits.
    for (unsigned i = 1; i < count; i++) {
        task_drop(&helpers[i].task);
        error_adopt(team->error, &helpers[i].task.error);
    }
    memory_free(room.block);
    return !team->stopped && team->error->status == R2Z_OK;
}

bool member_advance(const struct member *member, uint64_t done)
{
    struct team *team = member->team;
    done += atomic_fetch_add(&team->done, done);
    if (member->number == 0 && !progress_report(team->progress, done))
        team->stopped = true;
    return !team->stopped;
}

bool team_advance(struct team *team, uint64_t done)
{
    return member_advance(&(struct member){.team = team}, done);
}

bool member_states_new(struct member_states *states, unsigned members, uint64_t size,
                       struct error *error)
{
    uint64_t pairs = divide_up(size, LINE_PAIR);
    *states =
        (struct member_states){memory_new_aligned(members * pairs, LINE_PAIR, LINE_PAIR, error),
                               (size_t)pairs * LINE_PAIR};
    return states->room.block != NULL;
}
