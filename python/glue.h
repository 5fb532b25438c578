// What the Python package loads besides r2z.h. r2z/_library.py repeats these declarations.
#ifndef PYTHON_GLUE_H
#define PYTHON_GLUE_H

#include "r2z.h"

// The state of one call. Its address is also that of the monitor to give the call.
struct job;

// What a job gathers: records of 64-bit words, and two lists of texts that each end in a zero.
enum job_pile { JOB_RECORDS, JOB_TEXTS, JOB_WARNINGS, JOB_PILES };

enum job_state { JOB_RUNNING, JOB_FULL, JOB_OVER };

struct job_progress {
    uint64_t done, total;
    char stage[64];
};

// With a `batch`, the call pauses whenever its records take that many bytes.
struct job *job_new(size_t batch);
void job_free(struct job *job);

// The thread that runs the call says that it is over.
void job_end(struct job *job);

// For the thread that follows it.
enum job_state job_wait(struct job *job, long milliseconds, struct job_progress *progress);
void job_resume(struct job *job);
void job_cancel(struct job *job);

// For a cancelled call that is not waited for: removes its temporary file, now or when it is made.
void job_abandon(struct job *job);

// Whether a pile could not grow, which stopped the call.
bool job_ran_out_of_memory(const struct job *job);

// Hands over a pile. The warnings may be taken at any time, the others unless the job is running.
void *job_take(struct job *job, enum job_pile which, size_t *size);
void job_free_taken(void *bytes);

// Callbacks for the library. Only a stranded record has a phrase's `reverse`, in a fifth word.
bool job_take_phrase(void *job, const r2z_phrase *phrase);
bool job_take_stranded(void *job, const r2z_phrase *phrase);
bool job_count_phrase(void *count, const r2z_phrase *phrase);
bool job_take_run(void *job, const r2z_ranked_run *run);
bool job_take_link(void *job, const r2z_link *link);
bool job_take_match(void *job, const r2z_match *match);
bool job_take_string(void *job, const r2z_string *string);
bool job_take_stretch(void *job, const r2z_stretch *stretch);
bool job_take_sharing(void *job, const r2z_sharing_row *row);
bool job_take_growth(void *job, const r2z_growth_row *row);
bool job_take_genome(void *job, const r2z_genome *genome);

// Both take each pair once: the first with its three numbers, and the second with its distance.
bool job_take_pairs(void *job, const r2z_genome *genome);
bool job_take_distances(void *job, const r2z_genome *genome);

#endif
