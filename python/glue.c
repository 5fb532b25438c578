// The callbacks of the Python package. They are in C so that a call needs the interpreter neither
// for each phrase nor at all: it runs without the GIL, and leaves what it has in a job.
#include "python/glue.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct pile {
    char *bytes;
    size_t size, room;
};

// One thread runs the call. Another may follow it, cancel it and take its batches, under the lock.
struct job {
    r2z_monitor monitor;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    bool cancelled, abandoned, out_of_memory;
    const char *temporary;
    struct job_progress progress;
    struct pile piles[JOB_PILES];

    size_t batch; // the bytes of records at which the call waits for their taker, or 0
    bool is_full, is_over;
};

static bool add(struct job *job, enum job_pile which, const void *bytes, size_t size)
{
    struct pile *pile = &job->piles[which];
    if (size > pile->room - pile->size) {
        size_t room = 2 * pile->room + 64 * size;
        char *larger = realloc(pile->bytes, room);
        if (larger == NULL) {
            job->out_of_memory = true;
            return false;
        }
        *pile = (struct pile){larger, pile->size, room};
    }
    memcpy(pile->bytes + pile->size, bytes, size);
    pile->size += size;
    return true;
}

static bool add_text(struct job *job, enum job_pile which, const char *text)
{
    return add(job, which, text, strlen(text) + 1);
}

static bool hear_progress(void *context, const char *stage, uint64_t done, uint64_t total)
{
    struct job *job = context;
    pthread_mutex_lock(&job->lock);
    strncpy(job->progress.stage, stage, sizeof job->progress.stage - 1);
    job->progress.done = done;
    job->progress.total = total;
    bool goes_on = !job->cancelled;
    pthread_mutex_unlock(&job->lock);
    return goes_on;
}

static void hear_note(void *context, const char *text)
{
    struct job *job = context;
    pthread_mutex_lock(&job->lock);
    if (strncmp(text, R2Z_WARNING, strlen(R2Z_WARNING)) == 0)
        add_text(job, JOB_WARNINGS, text + strlen(R2Z_WARNING));
    pthread_mutex_unlock(&job->lock);
}

static void hear_temporary(void *context, const char *path)
{
    struct job *job = context;
    pthread_mutex_lock(&job->lock);
    job->temporary = path;
    if (job->abandoned && path != NULL)
        unlink(path);
    pthread_mutex_unlock(&job->lock);
}

void job_abandon(struct job *job)
{
    pthread_mutex_lock(&job->lock);
    job->abandoned = true;
    if (job->temporary != NULL)
        unlink(job->temporary);
    pthread_mutex_unlock(&job->lock);
}

struct job *job_new(size_t batch)
{
    struct job *job = malloc(sizeof *job);
    if (job != NULL)
        *job = (struct job){{hear_progress, hear_note, hear_temporary, job},
                            PTHREAD_MUTEX_INITIALIZER,
                            PTHREAD_COND_INITIALIZER,
                            .batch = batch};
    return job;
}

void job_free(struct job *job)
{
    for (int i = 0; job != NULL && i < JOB_PILES; i++)
        free(job->piles[i].bytes);
    free(job);
}

static void announce(struct job *job, bool *flag, bool value)
{
    pthread_mutex_lock(&job->lock);
    *flag = value;
    pthread_cond_broadcast(&job->changed);
    pthread_mutex_unlock(&job->lock);
}

void job_cancel(struct job *job)
{
    announce(job, &job->cancelled, true);
}

void job_end(struct job *job)
{
    announce(job, &job->is_over, true);
}

void job_resume(struct job *job)
{
    announce(job, &job->is_full, false);
}

enum job_state job_wait(struct job *job, long milliseconds, struct job_progress *progress)
{
    struct timespec until;
    clock_gettime(CLOCK_MONOTONIC, &until);
    long nanoseconds = until.tv_nsec + milliseconds % 1000 * 1000000;
    until = (struct timespec){until.tv_sec + milliseconds / 1000 + nanoseconds / 1000000000,
                              nanoseconds % 1000000000};
    pthread_mutex_lock(&job->lock);
    while (!job->is_over && !job->is_full &&
           pthread_cond_clockwait(&job->changed, &job->lock, CLOCK_MONOTONIC, &until) == 0)
        continue;
    enum job_state state = job->is_over ? JOB_OVER : job->is_full ? JOB_FULL : JOB_RUNNING;
    *progress = job->progress;
    pthread_mutex_unlock(&job->lock);
    return state;
}

bool job_ran_out_of_memory(const struct job *job)
{
    return job->out_of_memory;
}

void *job_take(struct job *job, enum job_pile which, size_t *size)
{
    pthread_mutex_lock(&job->lock);
    struct pile pile = job->piles[which];
    job->piles[which] = (struct pile){0};
    pthread_mutex_unlock(&job->lock);
    *size = pile.size;
    void *fitted = pile.size > 0 ? realloc(pile.bytes, pile.size) : NULL;
    return fitted != NULL ? fitted : pile.bytes;
}

void job_free_taken(void *bytes)
{
    free(bytes);
}

static bool add_record(struct job *job, const void *record, size_t size)
{
    if (!add(job, JOB_RECORDS, record, size))
        return false;
    if (job->piles[JOB_RECORDS].size != job->batch)
        return true;
    pthread_mutex_lock(&job->lock);
    job->is_full = true;
    pthread_cond_broadcast(&job->changed);
    while (job->is_full && !job->cancelled)
        pthread_cond_wait(&job->changed, &job->lock);
    job->is_full = false;
    bool goes_on = !job->cancelled;
    pthread_mutex_unlock(&job->lock);
    return goes_on;
}

bool job_take_phrase(void *job, const r2z_phrase *phrase)
{
    return add_record(job, phrase, offsetof(r2z_phrase, reverse));
}

bool job_take_stranded(void *job, const r2z_phrase *phrase)
{
    uint64_t record[5] = {0};
    memcpy(record, phrase, offsetof(r2z_phrase, reverse) + sizeof phrase->reverse);
    return add_record(job, record, sizeof record);
}

bool job_count_phrase(void *count, const r2z_phrase *phrase)
{
    (void)phrase;
    ++*(uint64_t *)count;
    return true;
}

bool job_take_run(void *job, const r2z_ranked_run *run)
{
    return add_record(job, run, sizeof *run);
}

bool job_take_link(void *job, const r2z_link *link)
{
    return add_record(job, link, sizeof *link);
}

bool job_take_match(void *job, const r2z_match *match)
{
    return add_record(job, match, sizeof *match);
}

bool job_take_string(void *job, const r2z_string *string)
{
    uint64_t record[] = {string->start, string->length};
    return add_text(job, JOB_TEXTS, string->name) && add_text(job, JOB_TEXTS, string->file) &&
           add_record(job, record, sizeof record);
}

bool job_take_stretch(void *job, const r2z_stretch *stretch)
{
    uint64_t record[] = {stretch->string,  stretch->start,   stretch->end,
                         stretch->genomes, stretch->missing, stretch->outside};
    return add_record(job, record, sizeof record);
}

bool job_take_growth(void *job, const r2z_growth_row *row)
{
    uint64_t record[] = {row->length, row->phrases, row->total, row->new_symbols, row->new_total};
    return add_text(job, JOB_TEXTS, row->label) && add_record(job, record, sizeof record);
}

bool job_take_sharing(void *job, const r2z_sharing_row *row)
{
    return add_record(job, row, sizeof *row);
}

bool job_take_genome(void *job, const r2z_genome *genome)
{
    uint64_t record[] = {genome->kmers, genome->private_kmers};
    return add_text(job, JOB_TEXTS, genome->labels[genome->number]) &&
           add_record(job, record, sizeof record);
}

bool job_take_pairs(void *job, const r2z_genome *genome)
{
    bool ok = add_text(job, JOB_TEXTS, genome->labels[genome->number]);
    for (uint64_t i = genome->number + 1; ok && i < genome->count; i++)
        ok = add_record(job, &genome->shared[i], sizeof(uint64_t)) &&
             add_record(job, &genome->jaccard[i], sizeof(double)) &&
             add_record(job, &genome->distance[i], sizeof(double));
    return ok;
}

bool job_take_distances(void *job, const r2z_genome *genome)
{
    bool ok = add_text(job, JOB_TEXTS, genome->labels[genome->number]);
    for (uint64_t i = genome->number + 1; ok && i < genome->count; i++)
        ok = add_record(job, &genome->distance[i], sizeof(double));
    return ok;
}
