// Each family yields the symbols before its suffix, in all the copies of its phrases. Families do
// not depend on each other, so threads take neighbouring shares of the suffixes.
#include "text/bwt_runs.h"

#include "base/memory.h"
#include "base/threads.h"

enum { MOST_LEVELS = 9 };

// A set of the parse's runs. Each level has a bit for each nonzero word of the one below, and
// the top level is one word.
struct run_set {
    uint64_t *levels[MOST_LEVELS];
    unsigned top;
};

struct run_maker {
    const struct sorted_phrases *sorted;
    struct ranks first, end; // its share
    r2z_run *runs;           // the first may be empty
    uint64_t count, capacity;
    r2z_run open; // the one after those
    struct run_set set;
    struct error *error;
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

static bool make_room(struct run_maker *maker)
{
    r2z_run *runs =
        memory_grow(maker->runs, &maker->capacity, maker->count + 1, sizeof *runs, maker->error);
    if (runs != NULL)
        maker->runs = runs;
    return runs != NULL;
}

// Whether a run goes on is hard to foresee, so no branch depends on it.
static inline bool emit(struct run_maker *maker, uint64_t at, uint64_t count)
{
    if (UNLIKELY(maker->count == maker->capacity) && !make_room(maker))
        return false;
    r2z_run open = maker->open;
    uint64_t key = dictionary_key(&maker->sorted->dictionary, at);
    bool goes_on = key == open.symbol;
    maker->runs[maker->count] = open;
    maker->count += !goes_on;
    maker->open = (r2z_run){key, count + (open.length & -(uint64_t)goes_on)};
    return true;
}

// Empties the set under one word, in order. Each run yields the byte before its phrase's suffix.
static bool emit_set(struct run_maker *maker, unsigned level, uint64_t index, uint64_t length)
{
    const struct sorted_phrases *sorted = maker->sorted;
    uint64_t word = maker->set.levels[level][index];
    maker->set.levels[level][index] = 0;
    for (; word != 0; word &= word - 1) {
        uint64_t number = 64 * index + (uint64_t)__builtin_ctzll(word);
        if (level > 0) {
            if (!emit_set(maker, level - 1, number, length))
                return false;
            continue;
        }
        struct phrase_run run = sorted->bwt.runs[number];
        if (!emit(maker, sorted->families.leaders[run.phrase].end - length - 1, run.length))
            return false;
    }
    return true;
}

// A whole phrase is preceded by the last byte before the tail of the phrase before it.
static bool emit_bucket(struct run_maker *maker, uint64_t phrase)
{
    const struct leader *leaders = maker->sorted->families.leaders;
    const struct parse_bwt *bwt = &maker->sorted->bwt;
    for (uint64_t i = bwt->buckets[phrase].first; i < bwt->buckets[phrase].end; i++) {
        struct phrase_run run = bwt->runs[i];
        const struct leader *before = &leaders[run.phrase];
        if (!emit(maker, before->end - before->tail - 1, run.length))
            return false;
    }
    return true;
}

static bool emit_family(struct run_maker *maker, uint64_t at, uint64_t phrase)
{
    const struct families *families = &maker->sorted->families;
    if (families_starts_phrase(families, at))
        return emit_bucket(maker, phrase);
    const struct leader *leader = &families->leaders[phrase];
    uint64_t length = leader->end - at;
    if (leader->shared < length)
        return emit(maker, at - 1, leader->uses);

    const struct ending *first = &families->endings[leader->rank];
    const struct ending *last = first;
    uint64_t uses = first->uses;
    bool uniform = true;
    for (; last->shared >= length; uses += (++last)->uses)
        uniform &= last->shared > length;
    if (uniform)
        return emit(maker, at - 1, uses);
    for (uint64_t i = first->first_run; i < last[1].first_run; i++)
        run_set_add(&maker->set, families->runs[i]);
    return emit_set(maker, maker->set.top, 0, length);
}

// It works in batches, so that the cache misses of one loop overlap.
static void emit_share(void *makers, const struct member *member)
{
    struct run_maker *maker = member_state(makers, member->number);
    maker->error = member->error;
    const struct sorted_phrases *sorted = maker->sorted;
    const struct families *families = &sorted->families;
    struct lead_reader reader = {.next = maker->first, .end = maker->end};
    uint64_t starts[LEADS_AT_ONCE];
    uint64_t phrases[LEADS_AT_ONCE];
    for (size_t count;
         (count = halves_read_leads(&sorted->halves, families, &reader, starts)) > 0;) {
        for (size_t k = 0; k < count; k++) {
            phrases[k] = families_phrase(families, starts[k]);
            __builtin_prefetch(&families->leaders[phrases[k]]);
        }
        for (size_t k = 0; k < count; k++) {
            const struct leader *leader = &families->leaders[phrases[k]];
            bool shares = leader->shared >= leader->end - starts[k];
            __builtin_prefetch(&families->endings[shares * (uint64_t)leader->rank]);
        }
        for (size_t k = 0; k < count; k++)
            if (!emit_family(maker, starts[k], phrases[k]))
                return;
    }
}

static bool collect(struct run_maker *maker, struct runs *runs, struct error *error)
{
    bool ok = true;
    for (uint64_t i = 0; ok && i <= maker->count; i++) {
        r2z_run run = i < maker->count ? maker->runs[i] : maker->open;
        ok = run.length == 0 || runs_add(runs, run.symbol, run.length, error);
    }
    maker->count = maker->open.length = 0;
    return ok;
}

static bool emit_shares(struct member_states *makers, struct team *team, uint32_t share,
                        struct runs *runs)
{
    struct run_maker *first = member_state(makers, 0);
    const struct sorted_phrases *sorted = first->sorted;
    // The suffixes that start with a marker come first, in the order of their strings.
    bool ok = emit_bucket(first, STRING_END) && collect(first, runs, team->error);
    struct ranks point = {{0, 0}};
    for (uint64_t done = 0; ok && done < halves_size(&sorted->halves);) {
        for (unsigned i = 0; i < team->size; i++) {
            struct run_maker *maker = member_state(makers, i);
            maker->first = point;
            maker->end = point = halves_advance(&sorted->halves, point, share);
        }
        done = point.of[LOWER] + point.of[UPPER];
        ok = team_run(team, team->size, emit_share, makers);
        for (unsigned i = 0; ok && i < team->size; i++)
            ok = collect(member_state(makers, i), runs, team->error);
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
    struct member_states makers;
    if (!member_states_new(&makers, team.size, sizeof(struct run_maker), error))
        return false;
    bool ok = true;
    for (unsigned i = 0; ok && i < team.size; i++) {
        struct run_maker *maker = member_state(&makers, i);
        *maker = (struct run_maker){.sorted = sorted, .error = error};
        ok = run_set_init(&maker->set, sorted->bwt.count, error);
    }
    ok = ok && emit_shares(&makers, &team, share, runs);
    for (unsigned i = 0; i < team.size; i++) {
        struct run_maker *maker = member_state(&makers, i);
        memory_free(maker->runs);
        for (unsigned level = 0; level <= maker->set.top; level++)
            memory_free(maker->set.levels[level]);
    }
    memory_free(makers.room.block);
    return ok;
}
