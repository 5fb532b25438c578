// A second thread for thousands of short jobs, which its owner gives one at a time.
#ifndef BASE_SWEEP_ASSISTANT_H
#define BASE_SWEEP_ASSISTANT_H

#include <semaphore.h>

#include "base/threads.h"

// It starts zeroed. Unless its thread has started, each job is done as it is given.
struct assistant {
    struct task task;
    void (*job)(void *context);
    void *context;
    bool busy;
    sem_t given, done;
};

void assistant_start(struct assistant *assistant);

// The last job has been waited for.
void assistant_give(struct assistant *assistant, void (*job)(void *context), void *context);

// Returns once no job is left. The caller does a job that has not been begun, so an assistant that
// gets no processor delays nothing.
void assistant_wait(struct assistant *assistant);

// Waits for the job, and ends the thread. Accepts one that was never started.
void assistant_stop(struct assistant *assistant);

#endif
