// Threads: a task runs beside its owner, and a team shares one stage or two among its threads.
#ifndef BASE_THREADS_H
#define BASE_THREADS_H

#include <pthread.h>
#include <stdatomic.h>

#include "base/memory.h"
#include "base/progress.h"

// The threads to use on so many symbols when the user asks for `wanted`. That 0 means one for each
// available processor, but only one for a small input.
unsigned threads_count(uint32_t wanted, uint64_t symbols);
#define UNKNOWN_SYMBOLS UINT64_MAX

// It starts zeroed.
struct task {
    void (*run)(void *context);
    void *context;
    struct error error;   // the task's own; read it only once `finished`
    atomic_bool unwanted; // asks the task to return early
    atomic_bool finished;
    enum { TASK_IDLE, TASK_ON_THREAD, TASK_PUT_OFF } state;
    pthread_t thread;
    const struct progress *waiter; // while task_wait runs a task that was put off
};

// The addresses that each thread's stack takes.
size_t task_stack_bytes(void);

// Unless the task is `worth_a_thread` and one can start, it is put off until task_wait. Its
// failures name the `subject`.
void task_start(struct task *task, void (*run)(void *context), void *context, bool worth_a_thread,
                const char *subject);

// For the task's own work: it reports to nobody, and stops the work once the task is unwanted.
struct progress task_progress(struct task *task);

// Waits for the task, reporting 0 several times a second, and takes over its failure.
bool task_wait(struct task *task, struct progress progress, struct error *error);

// Stops the task and waits for it. Accepts one that was never started or has been waited for.
void task_drop(struct task *task);

// On i686, gcc before 11 would align such a field to 4 bytes, so it could span two cache lines.
typedef _Atomic uint64_t shared_word __attribute__((aligned(8)));

// What two threads write is kept this many bytes apart, since caches fetch lines in pairs.
enum { LINE_PAIR = 128 };

// The items that one thread has taken from a shared counter and not yet started.
struct claim {
    uint64_t next, end;
};

// The number of the next item. The counter is touched once for every `batch` of them.
static inline uint64_t claim_next(struct claim *claim, shared_word *claimed, uint64_t batch)
{
    if (claim->next == claim->end) {
        claim->next = atomic_fetch_add(claimed, batch);
        claim->end = claim->next + batch;
    }
    return claim->next++;
}

struct team {
    unsigned size;
    atomic_uint lent;         // of those threads, to the other stage of team_run_both
    bool eager;               // for tests: the least work is worth a thread
    struct progress progress; // hears `done`, on the calling thread only
    struct error *error;
    shared_word done;
    atomic_bool stopped;
    struct stage stage; // where the progress goes, after team_begin
};

static inline void team_open(struct team *team, unsigned threads, const r2z_monitor *monitor,
                             struct error *error)
{
    *team = (struct team){threads, .error = error, .stage = {.monitor = monitor, .error = error}};
}

// Starts a stage that reports up to `total`, through the team or through the result.
static inline struct progress team_begin(struct team *team, const char *name, uint64_t total)
{
    team->stage.name = name;
    team->stage.total = total;
    team->done = 0;
    return team->progress = stage_progress(&team->stage);
}

// One thread of a team's run.
struct member {
    unsigned number, count; // member 0 is the calling thread
    struct team *team;
    struct error *error; // its own
};

typedef void team_work(void *context, const struct member *member);

// Calls `work` for so many members, and takes over their failures. No member may wait for another,
// since the calling thread does the work of any whose thread cannot start.
bool team_run(struct team *team, unsigned members, team_work *work, void *context);

typedef bool team_stage(void *context, struct team *team);

// Runs two stages on about so many items side by side, so that the serial passes of each fill those
// of the other. Each has half of the threads, until the other ends. The `second` gets a team of its
// own, whose progress nobody sees. Where no thread is spare or worth it, it follows the `first`.
bool team_run_both(struct team *team, uint64_t items, team_stage *first, team_stage *second,
                   void *context);

// The members that are worth starting for so many items, of some nanoseconds each.
unsigned team_members(const struct team *team, uint64_t items);

// The same if each needs a table of `entries`. Those then have no more entries than there are
// items.
static inline unsigned team_members_with_tables(const struct team *team, uint64_t items,
                                                uint64_t entries)
{
    return (unsigned)min_u64(team_members(team, items), max_u64(items / entries, 1));
}

// Both add to the work done, which the calling thread reports. False once the work should stop.
bool team_advance(struct team *team, uint64_t done);
bool member_advance(const struct member *member, uint64_t done);

// Zeroed room for each member, on cache lines of its own. Free `room.block` even after a failure.
struct member_states {
    struct aligned room;
    size_t stride;
};

bool member_states_new(struct member_states *states, unsigned members, uint64_t size,
                       struct error *error);

static inline void *member_state(const struct member_states *states, unsigned member)
{
    return (uint8_t *)states->room.items + member * states->stride;
}

// One member's part of some items.
static inline struct range team_share(uint64_t items, unsigned member, unsigned members)
{
    return (struct range){items * member / members, items * (member + 1) / members};
}

static inline struct range member_share(const struct member *member, uint64_t items)
{
    return team_share(items, member->number, member->count);
}

#endif
