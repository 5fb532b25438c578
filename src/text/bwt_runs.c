// Each group yields the symbols before its suffix, in all the copies of its phrases. Groups do not
// depend on each other, so threads take neighbouring shares of the suffixes.
#include "text/bwt_runs.h"

#include "base/memory.h"
#include "base/threads.h"

enum { MOST_LEVELS = 9, CACHE_LINE = 64 };

// A set of the parse's runs. Each level has a bit for each nonzero word of the one below, and
// the top level is one word.
struct run_set {
    uint64_t *levels[MOST_LEVELS];
    unsigned top;
};

struct worker {
    _Alignas(CACHE_LINE) const struct sorted_phrases *sorted;
    struct ranks first, end; // its share
    r2z_run *runs;           // the first may be empty
    uint64_t count, capacity;
    r2z_run open; // the one after those
    struct run_set set;
    struct error error;
};

static bool run_set_init(struct run_set *set, uint64_t size, struct error *error)
{
    for (;; set->top++) {
        size = divide_up(size, 64);
        set->levels[set->top] = memory_new(size, sizeof(uint64_t), error);
        if (set->levels[set->top] == NULL || size <= 1)
            return set->levels[set->top] != NULL;
    }
}

static void run_set_add(struct run_set *set, uint64_t number)
{
    for (unsigned level = 0; level <= set->top; level++, number /= 64) {
        uint64_t word = set->levels[level][number / 64];
        set->levels[level][number / 64] = word | UINT64_C(1) << number % 64;
        if (word != 0)
            return;
    }
}

static bool make_room(struct worker *worker)
{
    r2z_run *runs = memory_grow(worker->runs, &worker->capacity, worker->count + 1, sizeof *runs,
                                &worker->error);
    if (runs != NULL)
        worker->runs = runs;
    return runs != NULL;
}

// Whether a run goes on is hard to foresee, so no branch depends on it.
static inline bool emit(struct worker *worker, uint64_t at, uint64_t count)
{
    if (UNLIKELY(worker->count == worker->capacity) && !make_room(worker))
        return false;
    r2z_run open = worker->open;
    uint64_t key = dictionary_key(&worker->sorted->dictionary, at);
    bool goes_on = key == open.symbol;
    worker->runs[worker->count] = open;
    worker->count += !goes_on;
    worker->open = (r2z_run){key, count + (open.length & -(uint64_t)goes_on)};
    return true;
}

// Empties the set under one word, in order. Each run yields the byte before its phrase's suffix.
static bool emit_set(struct worker *worker, unsigned level, uint64_t index, uint64_t length)
{
    const struct sorted_phrases *sorted = worker->sorted;
    uint64_t word = worker->set.levels[level][index];
    worker->set.levels[level][index] = 0;
    for (; word != 0; word &= word - 1) {
        uint64_t number = 64 * index + (uint64_t)__builtin_ctzll(word);
        if (level > 0) {
            if (!emit_set(worker, level - 1, number, length))
                return false;
            continue;
        }
        struct phrase_run run = sorted->bwt.runs[number];
        if (!emit(worker, sorted->groups.leaders[run.phrase].end - length - 1, run.length))
            return false;
    }
    return true;
}

// A whole phrase is preceded by the last byte before the tail of the phrase before it.
static bool emit_bucket(struct worker *worker, uint64_t phrase)
{
    const struct leader *leaders = worker->sorted->groups.leaders;
    const struct parse_bwt *bwt = &worker->sorted->bwt;
    for (uint64_t i = bwt->buckets[phrase].first; i < bwt->buckets[phrase].end; i++) {
        struct phrase_run run = bwt->runs[i];
        const struct leader *before = &leaders[run.phrase];
        if (!emit(worker, before->end - before->tail - 1, run.length))
            return false;
    }
    return true;
}

static bool emit_group(struct worker *worker, uint64_t at, uint64_t phrase)
{
    const struct groups *groups = &worker->sorted->groups;
    if (groups_starts_phrase(groups, at))
        return emit_bucket(worker, phrase);
    const struct leader *leader = &groups->leaders[phrase];
    uint64_t length = leader->end - at;
    if (leader->shared < length)
        return emit(worker, at - 1, leader->uses);

    const struct ending *first = &groups->endings[leader->rank];
    const struct ending *last = first;
    uint64_t uses = first->uses;
    bool uniform = true;
    for (; last->shared >= length; uses += (++last)->uses)
        uniform &= last->shared > length;
    if (uniform)
        return emit(worker, at - 1, uses);
    for (uint64_t i = first->first_run; i < last[1].first_run; i++)
        run_set_add(&worker->set, groups->runs[i]);
    return emit_set(worker, worker->set.top, 0, length);
}

// It works in batches, so that the cache misses of one loop overlap.
static void emit_share(void *workers, unsigned member)
{
    struct worker *worker = (struct worker *)workers + member;
    const struct sorted_phrases *sorted = worker->sorted;
    const struct groups *groups = &sorted->groups;
    struct lead_reader reader = {.next = worker->first, .end = worker->end};
    uint64_t starts[LEADS_AT_ONCE];
    uint64_t phrases[LEADS_AT_ONCE];
    for (size_t count; (count = halves_read_leads(&sorted->halves, groups, &reader, starts)) > 0;) {
        for (size_t k = 0; k < count; k++) {
            phrases[k] = groups_phrase(groups, starts[k]);
            __builtin_prefetch(&groups->leaders[phrases[k]]);
        }
        for (size_t k = 0; k < count; k++) {
            const struct leader *leader = &groups->leaders[phrases[k]];
            bool shares = leader->shared >= leader->end - starts[k];
            __builtin_prefetch(&groups->endings[shares * (uint64_t)leader->rank]);
        }
        for (size_t k = 0; k < count; k++)
            if (!emit_group(worker, starts[k], phrases[k]))
                return;
    }
}

static bool collect(struct worker *worker, struct runs *runs, struct error *error)
{
    error_adopt(error, &worker->error);
    bool ok = worker->error.kind == ERROR_NONE;
    for (uint64_t i = 0; ok && i <= worker->count; i++) {
        r2z_run run = i < worker->count ? worker->runs[i] : worker->open;
        ok = run.length == 0 || runs_add(runs, run.symbol, run.length, error);
    }
    worker->count = worker->open.length = 0;
    return ok;
}

static bool emit_shares(struct worker *workers, struct team *team, uint32_t share,
                        struct runs *runs)
{
    const struct sorted_phrases *sorted = workers->sorted;
    // The suffixes that start with a marker come first, in the order of their strings.
    bool ok = emit_bucket(workers, STRING_END);
    ok = collect(workers, runs, team->error) && ok;
    struct ranks point = {{0, 0}};
    for (uint64_t done = 0; ok && done < halves_size(&sorted->halves);) {
        for (unsigned i = 0; i < team->size; i++) {
            workers[i].first = point;
            workers[i].end = point = halves_advance(&sorted->halves, point, share);
        }
        done = point.of[LOWER] + point.of[UPPER];
        ok = team_run(team, team->size, emit_share, workers);
        for (unsigned i = 0; ok && i < team->size; i++)
            ok = collect(&workers[i], runs, team->error);
        halves_give_back(&sorted->halves, point);
        ok = ok && progress_report(team->progress, done);
    }
    return ok;
}

bool emit_runs(const struct sorted_phrases *sorted, unsigned threads, uint32_t share,
               struct runs *runs, struct progress progress, struct error *error)
{
    uint64_t shares = divide_up(halves_size(&sorted->halves), share);
    struct team team = {
        .size = (unsigned)min_u64(threads, shares), .progress = progress, .error = error};
    struct aligned room = memory_new_aligned(team.size, sizeof(struct worker), CACHE_LINE, error);
    struct worker *workers = room.items;
    if (workers == NULL)
        return false;
    bool ok = true;
    for (unsigned i = 0; ok && i < team.size; i++) {
        workers[i].sorted = sorted;
        workers[i].error.subject = error->subject;
        ok = run_set_init(&workers[i].set, sorted->bwt.count, error);
    }
    ok = ok && emit_shares(workers, &team, share, runs);
    for (unsigned i = 0; i < team.size; i++) {
        memory_free(workers[i].runs);
        for (unsigned level = 0; level <= workers[i].set.top; level++)
            memory_free(workers[i].set.levels[level]);
    }
    memory_free(room.block);
    return ok;
}
