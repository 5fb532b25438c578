// Hands jobs over with two semaphores.
#include "base/sweep/assistant.h"

// Waking a thread can take as long as a job, so each of the two looks this often before it sleeps.
enum { LOOKS = 1 << 17 };

static void take(sem_t *semaphore)
{
    for (unsigned look = 0; look < LOOKS; look++)
        if (sem_trywait(semaphore) == 0)
            return;
    while (sem_wait(semaphore) != 0)
        continue; // a signal was handled
}

static void serve(void *context)
{
    struct assistant *assistant = context;
    for (take(&assistant->given); assistant->job != NULL; take(&assistant->given)) {
        assistant->job(assistant->context);
        sem_post(&assistant->done);
    }
}

void assistant_start(struct assistant *assistant)
{
    sem_init(&assistant->given, 0, 0);
    sem_init(&assistant->done, 0, 0);
    task_start(&assistant->task, serve, assistant, true, NULL);
}

void assistant_give(struct assistant *assistant, void (*job)(void *context), void *context)
{
    if (assistant->task.state != TASK_ON_THREAD) {
        job(context);
        return;
    }
    assistant->job = job;
    assistant->context = context;
    assistant->busy = true;
    sem_post(&assistant->given);
}

void assistant_wait(struct assistant *assistant)
{
    if (!assistant->busy)
        return;
    if (sem_trywait(&assistant->given) == 0)
        assistant->job(assistant->context);
    else
        take(&assistant->done);
    assistant->busy = false;
}

void assistant_stop(struct assistant *assistant)
{
    if (assistant->task.state != TASK_ON_THREAD)
        return;
    assistant_wait(assistant);
    assistant->job = NULL;
    sem_post(&assistant->given);
    task_drop(&assistant->task);
    sem_destroy(&assistant->given);
    sem_destroy(&assistant->done);
}
