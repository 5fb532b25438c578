// Starts, awaits and drops threads.
#include "convert/task.h"

#include <errno.h>
#include <time.h>

enum { POLL_NANOSECONDS = 50 * 1000 * 1000, SECOND = 1000 * 1000 * 1000 };

static void *enter(void *argument)
{
    struct task *task = argument;
    task->run(task);
    task->finished = true;
    return NULL;
}

bool task_start(struct task *task, void (*run)(struct task *task), struct error *error)
{
    task->run = run;
    task->error.subject = error->subject;
    errno = pthread_create(&task->thread, NULL, enter, task);
    task->started = errno == 0;
    return task->started || FAIL_ERRNO(error, NULL, "start a thread");
}

bool task_wait(struct task *task, bool (*proceed)(void *context, uint64_t done), void *context,
               struct error *error)
{
    while (task->started) {
        struct timespec deadline;
        clock_gettime(CLOCK_REALTIME, &deadline);
        deadline.tv_sec += (deadline.tv_nsec + POLL_NANOSECONDS) / SECOND;
        deadline.tv_nsec = (deadline.tv_nsec + POLL_NANOSECONDS) % SECOND;
        task->started = pthread_timedjoin_np(task->thread, NULL, &deadline) == ETIMEDOUT;
        if (task->started && !proceed(context, 0))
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
