// Each family yields the symbols before its suffix, in all the copies of its phrases. Families do
// not depend on each other, so threads take neighbouring shares of the suffixes.
#include "text/sort/bwt_runs.h"

enum { MOST_LEVELS = 9, BATCH = 256, AHEAD = 32, QUEUED = 64 };

// A set of the parse's runs. Each level has a bit for each nonzero word of the one below, and
// the top level is one word.
struct run_set {
    uint64_t *levels[MOST_LEVELS];
    unsigned top;
};

struct run_maker {
    const struct sorted_phrases *sorted;
    r2z_run *runs; // the first may be empty
    uint64_t count, capacity;
    r2z_run open; // the one after those
    struct run_set set;

    // Runs whose symbols are on their way from memory. Each has the place of its symbol instead.
    r2z_run queue[QUEUED];
    size_t queued;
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

static bool make_room(struct run_maker *maker, uint64_t more)
{
    return maker->count + more <= maker->capacity ||
           MEMORY_GROW(maker->runs, maker->capacity, maker->count + more, maker->error);
}

// Adds to the open run, or closes that at `next`. Returns where the next run goes. Whether a run
// goes on is hard to foresee, so no branch depends on it.
SPECIALIZED r2z_run *extend(r2z_run *next, r2z_run *open, r2z_run more)
{
    bool goes_on = more.symbol == open->symbol;
    *next = *open;
    *open = (r2z_run){more.symbol, more.length + (open->length & -(uint64_t)goes_on)};
    return next + !goes_on;
}

static bool drain(struct run_maker *maker)
{
    if (!make_room(maker, QUEUED))
        return false;
    const struct dictionary dictionary = *maker->sorted->dictionary;
    r2z_run *next = maker->runs + maker->count, open = maker->open;
    for (const r2z_run *run = maker->queue; run < maker->queue + maker->queued; run++)
        next =
            extend(next, &open, (r2z_run){dictionary_key(&dictionary, run->symbol), run->length});
    maker->count = (uint64_t)(next - maker->runs);
    maker->open = open;
    maker->queued = 0;
    return true;
}

static inline bool emit(struct run_maker *maker, uint64_t at, uint64_t count)
{
    __builtin_prefetch(maker->sorted->dictionary->bytes + at);
    maker->queue[maker->queued++] = (r2z_run){at, count};
    return maker->queued < QUEUED || drain(maker);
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
        if (!emit(maker, run.end - length - 1, run.length))
            return false;
    }
    return true;
}

// A whole phrase is preceded by the last byte before the tail of the phrase before it.
static bool emit_bucket(struct run_maker *maker, uint64_t phrase)
{
    const struct parse_bwt *bwt = &maker->sorted->bwt;
    for (uint64_t i = bwt->buckets[phrase].first; i < bwt->buckets[phrase].end; i++) {
        struct phrase_run run = bwt->runs[i];
        if (!emit(maker, (uint64_t)run.end - run.tail - 1, run.length))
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
    struct family family = family_of_leader(families, leader);
    family_grow(&family, length);
    if (family_is_uniform(&family, length))
        return emit(maker, at - 1, family.uses);
    for (uint64_t i = families->endings[leader->rank].first_run; i < family.last[1].first_run;
         i++) {
        __builtin_prefetch(&maker->sorted->bwt.runs[families->runs[i]]);
        run_set_add(&maker->set, families->runs[i]);
    }
    return emit_set(maker, maker->set.top, 0, length);
}

// Finds the phrases of a batch of suffixes, and requests what their families need. Each loop's
// cache misses overlap.
static void look_up(const struct sorted_phrases *sorted, const uint64_t *starts, uint64_t *phrases,
                    size_t count)
{
    const struct families *families = &sorted->families;
    for (size_t k = 0; k < count; k++) {
        __builtin_prefetch(&families->marks[starts[k] / 64]);
        __builtin_prefetch(sorted->dictionary->bytes + starts[k] - 1);
    }
    for (size_t k = 0; k < count; k++) {
        phrases[k] = families_phrase(families, starts[k]);
        __builtin_prefetch(&families->leaders[phrases[k]]);
    }
    for (size_t k = 0; k < count; k++) {
        const struct leader *leader = &families->leaders[phrases[k]];
        bool shares = leader->shared >= leader->end - starts[k];
        __builtin_prefetch(&families->endings[shares * (uint64_t)leader->rank]);
    }
}

// Most suffixes have their runs with them. Those between two that are looked up go in one loop.
static bool emit_keyed(struct run_maker *maker, const struct keyed_suffix *suffixes, size_t count)
{
    uint64_t starts[BATCH] = {0}, phrases[BATCH];
    size_t stops[BATCH + 1] = {0}, unknown = 0;
    for (size_t i = 0; i < count; i++) {
        starts[unknown] = keyed_start(suffixes[i]);
        stops[unknown] = i;
        unknown += keyed_length(suffixes[i]) == 0;
    }
    stops[unknown] = count;
    look_up(maker->sorted, starts, phrases, unknown);
    const uint64_t shift = !maker->sorted->dictionary->collection; // see dictionary_key
    for (size_t k = 0, i = 0; k <= unknown; k++, i++) {
        if ((i < stops[k] && !drain(maker)) || !make_room(maker, BATCH))
            return false;
        r2z_run *next = maker->runs + maker->count, open = maker->open;
        for (; i < stops[k]; i++)
            next = extend(next, &open,
                          (r2z_run){keyed_byte(suffixes[i]) + shift, keyed_length(suffixes[i])});
        maker->count = (uint64_t)(next - maker->runs);
        maker->open = open;
        if (k < unknown && !emit_family(maker, starts[k], phrases[k]))
            return false;
    }
    return true;
}

static bool emit_unkeyed(struct run_maker *maker, struct numbers all, struct range batch,
                         uint64_t end)
{
    const struct families *families = &maker->sorted->families;
    uint64_t starts[BATCH] = {0}, phrases[BATCH];
    const uint64_t width = maker->sorted->dictionary->width;
    size_t count = 0;
    for (uint64_t i = batch.first; i < batch.end; i++) {
        if (i + AHEAD < end)
            __builtin_prefetch(&families->marks[numbers_get(all, i + AHEAD) * width / 64]);
        starts[count] = numbers_get(all, i) * width;
        count += families_leads(families, starts[count]);
    }
    look_up(maker->sorted, starts, phrases, count);
    for (size_t k = 0; k < count; k++)
        if (!emit_family(maker, starts[k], phrases[k]))
            return false;
    return true;
}

struct run_round {
    const struct run_makers *makers;
    struct sorted_suffixes suffixes;
    struct range all;
};

static void emit_share(void *context, const struct member *member)
{
    const struct run_round *round = context;
    const struct sorted_suffixes *suffixes = &round->suffixes;
    struct run_maker *maker = member_state(&round->makers->makers, member->number);
    maker->error = member->error;
    struct range share = member_share(member, round->all.end - round->all.first);
    bool ok = true;
    for (uint64_t at = round->all.first + share.first, end = round->all.first + share.end;
         ok && at < end; at += BATCH) {
        struct range batch = {at, min_u64(at + BATCH, end)};
        ok = suffixes->keyed != NULL
                 ? emit_keyed(maker, suffixes->keyed + at, (size_t)(batch.end - at))
                 : emit_unkeyed(maker, suffixes->starts, batch, end);
    }
}

static bool collect(struct run_maker *maker, struct runs *runs, struct error *error)
{
    maker->error = error;
    if (!drain(maker) || !make_room(maker, 1))
        return false;
    maker->runs[maker->count] = maker->open;
    size_t empty = maker->runs[0].length == 0, count = (size_t)maker->count + 1;
    maker->count = maker->open.length = 0;
    return runs_add_all(runs, maker->runs + empty, count - empty, error);
}

bool run_makers_open(struct run_makers *makers)
{
    struct error *error = makers->team->error;
    makers->members = (unsigned)min_u64(makers->team->size,
                                        divide_up(makers->sorted->dictionary->size, makers->share));
    bool ok = member_states_new(&makers->makers, makers->members, sizeof(struct run_maker), error);
    for (unsigned i = 0; ok && i < makers->members; i++) {
        struct run_maker *maker = member_state(&makers->makers, i);
        *maker = (struct run_maker){.sorted = makers->sorted, .error = error};
        ok = run_set_init(&maker->set, makers->sorted->bwt.count, error);
    }
    // They come first, in the order of their strings.
    return ok && emit_bucket(member_state(&makers->makers, 0), STRING_END) &&
           collect(member_state(&makers->makers, 0), makers->runs, error);
}

bool run_makers_take(struct run_makers *makers, struct sorted_suffixes suffixes)
{
    struct team *team = makers->team;
    struct run_round round = {makers, suffixes, {0, 0}};
    bool ok = true;
    for (; ok && round.all.end < suffixes.count; round.all.first = round.all.end) {
        uint64_t count =
            min_u64(suffixes.count - round.all.first, (uint64_t)makers->members * makers->share);
        unsigned members = (unsigned)divide_up(count, makers->share);
        round.all.end += count;
        ok = team_run(team, members, emit_share, &round);
        for (unsigned i = 0; ok && i < members; i++)
            ok = collect(member_state(&makers->makers, i), makers->runs, team->error);
        if (suffixes.keyed == NULL)
            memory_give_back(suffixes.starts.items, numbers_at(suffixes.starts, round.all.end));
        ok = ok && team_advance(team, count);
    }
    return ok;
}

void run_makers_free(struct run_makers *makers)
{
    for (unsigned i = 0; makers->makers.room.block != NULL && i < makers->members; i++) {
        struct run_maker *maker = member_state(&makers->makers, i);
        memory_free(maker->runs);
        for (unsigned level = 0; level <= maker->set.top; level++)
            memory_free(maker->set.levels[level]);
    }
    memory_free(makers->makers.room.block);
    makers->makers.room.block = NULL;
}
