// Runs the parts of a conversion and follows the chain from the first to the last.
#include "convert/part.h"

// A later part, which is kept in a spool until the chain comes to it.
struct worker {
    struct task task;
    struct watch *watch;
    struct part part;
    struct sink spool;
    struct parse_trailer result;
};

static bool worker_proceed(void *context, uint64_t symbols)
{
    struct worker *worker = context;
    worker->watch->done += symbols;
    return progress_report(task_progress(&worker->task), 0);
}

static void run_worker(void *context)
{
    struct worker *worker = context;
    if (part_file_write(worker->part, &worker->spool, &worker->result))
        sink_rewind(&worker->spool);
}

static bool start_worker(struct worker *worker, struct watch *watch, struct part part)
{
    worker->watch = watch;
    worker->part = part;
    worker->part.progress = (struct progress){worker_proceed, worker};
    bool ok = sink_open_spool(&worker->spool, watch->error);
    worker->spool.error = &worker->task.error;
    if (ok)
        task_start(&worker->task, run_worker, worker, true, watch->error->subject);
    return ok;
}

static bool replay(struct worker *worker, uint64_t from, const struct part *first)
{
    struct error *error = worker->watch->error;
    struct stream stream = {0};
    bool ok = task_wait(&worker->task, first->progress, error) &&
              stream_attach(&stream, worker->spool.descriptor, first->index->file.name, error) &&
              replay_part(&stream, &worker->result, from, first->taker);
    stream_close(&stream);
    return ok;
}

bool workers_parse(struct watch *watch, struct part part, uint32_t threads)
{
    struct error *error = watch->error;
    const struct params *params = &part.index->params;
    part.shards = (uint32_t)min_u64(threads_count(threads, params->n), params->splits);
    struct worker *workers = memory_new(part.shards + 1, sizeof *workers, error);
    bool ok = workers != NULL;
    for (part.shard = 2; ok && part.shard <= part.shards; part.shard++)
        ok = start_worker(&workers[part.shard], watch, part);

    part.shard = 1;
    struct parse_trailer last = {0};
    ok = ok && greedy_parse(&part, &last, error);
    for (uint32_t shard = 2; ok && shard <= part.shards; shard++) {
        if (shard == last.next) {
            ok = replay(&workers[shard], last.end, &part);
            last = ok ? workers[shard].result : last;
        }
        workers[shard].task.unwanted = true;
    }
    for (uint32_t shard = 2; workers != NULL && shard <= part.shards; shard++) {
        task_drop(&workers[shard].task);
        sink_close(&workers[shard].spool);
    }
    memory_free(workers);
    return ok;
}
