// Starts, awaits and drops threads.
#include "base/threads.h"

#include <errno.h>
#include <time.h>

#include "base/bits.h"
#include "base/memory.h"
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

bool task_start(struct task *task, void (*run)(void *context), void *context, struct error *error)
{
    task->run = run;
    task->context = context;
    task->error.subject = error->subject;
    errno = pthread_create(&task->thread, NULL, enter, task);
    task->started = errno == 0;
    return task->started || FAIL_ERRNO(error, NULL, "start a thread");
}

static bool still_wanted(void *task, uint64_t done)
{
    (void)done;
    return !((struct task *)task)->unwanted;
}

struct progress task_progress(struct task *task)
{
    return (struct progress){still_wanted, task};
}

bool task_wait(struct task *task, struct progress progress, struct error *error)
{
    while (task->started) {
        struct timespec deadline;
        clock_gettime(CLOCK_REALTIME, &deadline);
        deadline.tv_sec += (deadline.tv_nsec + POLL_NANOSECONDS) / SECOND;
        deadline.tv_nsec = (deadline.tv_nsec + POLL_NANOSECONDS) % SECOND;
        task->started = pthread_timedjoin_np(task->thread, NULL, &deadline) == ETIMEDOUT;
        if (task->started && !progress_report(progress, 0))
            return false;
    }
    error_adopt(error, &task->error);
    return task->error.kind == ERROR_NONE;
}

void task_drop(struct task *task)
{
    task->unwanted = true;
    if (task->started)
        pthread_join(task->thread, NULL);
    task->started = false;
}

struct member {
    struct task task;
    unsigned number;
    void (*work)(void *context, unsigned member);
    void *context;
};

static void run_member(void *argument)
{
    struct member *member = argument;
    member->work(member->context, member->number);
}

unsigned team_members(const struct team *team, uint64_t items)
{
    return (unsigned)min_u64(team->size - team->lent,
                             max_u64(items / (team->eager ? 1 : ITEMS_PER_MEMBER), 1));
}

bool team_run(struct team *team, unsigned count, void (*work)(void *context, unsigned member),
              void *context)
{
    struct member *members = memory_new(count, sizeof *members, team->error);
    if (members == NULL)
        return false;
    for (unsigned i = 1; i < count && !team->stopped; i++) {
        members[i] = (struct member){.number = i, .work = work, .context = context};
        if (!task_start(&members[i].task, run_member, &members[i], team->error))
            team->stopped = true;
    }
    if (!team->stopped)
        work(context, 0);
    // The members heed `stopped` alone, so this only waits for them.
    for (unsigned i = 1; i < count; i++)
        task_drop(&members[i].task);
    memory_free(members);
    return !team->stopped;
}

bool team_advance(struct team *team, unsigned member, uint64_t done)
{
    done += atomic_fetch_add(&team->done, done);
    if (member == 0 && !progress_report(team->progress, done))
        team->stopped = true;
    return !team->stopped;
}
