// Starts, awaits and drops threads.
#include "base/threads.h"

#include <errno.h>
#include <link.h>
#include <sched.h>
#include <time.h>
#include <unistd.h>

#include "base/limits.h"

enum { POLL_NANOSECONDS = 50 * 1000 * 1000, SECOND = 1000 * 1000 * 1000 };
enum { ITEMS_PER_MEMBER = 1 << 13 };

// Fewer take some milliseconds, and even counting the processors would show in the smallest.
enum { LEAST_SHARED_SYMBOLS = 1 << 16 };

// The kernel refuses a mask with fewer bits than it has possible processors.
enum { MASK_SETS = 64 };

// No function recurses deeply, and the largest frames are under 64 kB.
enum { FRAME_BYTES = 256 << 10 };

// Those that this process may run on, or its cgroups' CPU quota if that is less.
static unsigned processors_available(void)
{
    cpu_set_t allowed[MASK_SETS];
    long count = sched_getaffinity(0, sizeof allowed, allowed) == 0
                     ? CPU_COUNT_S(sizeof allowed, allowed)
                     : sysconf(_SC_NPROCESSORS_ONLN);
    return count <= 1 ? 1 : (unsigned)min_u64((uint64_t)count, cgroups_processors(OWN_CGROUPS));
}

unsigned threads_count(uint32_t wanted, uint64_t symbols)
{
    if (wanted == 0 && symbols < LEAST_SHARED_SYMBOLS)
        return 1;
    return wanted > 0 ? wanted : processors_available();
}

static int add_local_storage(struct dl_phdr_info *module, size_t size, void *bytes)
{
    (void)size;
    for (size_t i = 0; i < module->dlpi_phnum; i++)
        if (module->dlpi_phdr[i].p_type == PT_TLS)
            *(size_t *)bytes += module->dlpi_phdr[i].p_memsz + 4 * module->dlpi_phdr[i].p_align;
    return 0;
}

// glibc takes the thread-local storage of the program and its libraries out of each stack, and pads
// it to its alignment in several places.
size_t task_stack_bytes(void)
{
    size_t bytes = FRAME_BYTES;
    dl_iterate_phdr(add_local_storage, &bytes);
    return bytes;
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
    pthread_attr_setstacksize(&attributes, task_stack_bytes());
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

struct second_stage {
    struct task task;
    struct team team, *lender;
    unsigned borrowed;
    team_stage *run;
    void *context;
};

static bool is_wanted(void *task, const char *stage, uint64_t done, uint64_t total)
{
    (void)stage, (void)total;
    return still_wanted(task, done);
}

static void run_second(void *context)
{
    struct second_stage *stage = context;
    stage->run(stage->context, &stage->team);
    stage->lender->lent -= stage->borrowed;
}

bool team_run_both(struct team *team, uint64_t items, team_stage *first, team_stage *second,
                   void *context)
{
    if (team_members(team, items) < 2)
        return first(context, team) && second(context, team);
    assert(team->lent == 0);
    struct second_stage stage = {.lender = team, team->size / 2, second, context};
    const r2z_monitor monitor = {.progress = is_wanted, .context = &stage.task};
    team_open(&stage.team, team->size, &monitor, &stage.task.error);
    stage.team.eager = team->eager;
    stage.team.lent = team->size - stage.borrowed;
    team->lent = stage.borrowed;
    task_start(&stage.task, run_second, &stage, true, team->error->subject);
    bool ok = first(context, team);
    stage.team.lent = 0;
    ok = ok && task_wait(&stage.task, team_begin(team, team->stage.name, 0), team->error);
    task_drop(&stage.task);
    return ok;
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
