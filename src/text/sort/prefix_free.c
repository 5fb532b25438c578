// Orders the phrases, sorts the parse, and then sorts the dictionary's suffixes: by keys, or else
// with libdivsufsort.
#include "text/sort/prefix_free.h"

#include "base/memory.h"
#include "base/progress.h"
#include "base/threads.h"
#include "text/sort/key_runs.h"
#include "text/sort/phrase_order.h"
#include "text/sort/suffix_sort.h"

// The bytes of memory for a phrase, a token and a repeat while they are sorted.
enum { PHRASE_BYTES = 112, TOKEN_BYTES = 9, REPEAT_BYTES = 80 };

// The bytes that a phrase and a run of the parse's BWT keep while the runs grow.
enum { KEPT_PHRASE_BYTES = 88, PARSE_RUN_BYTES = 24 };

// The time for a phrase and for a token, in bytes that the in-memory sort would take as long for.
enum { PHRASE_COST = 8, TOKEN_COST = 2 };

enum { FEWEST_PASSES = 4, MOST_PASSES = 8 };

// Equal keys may take more work where more threads share it, but there may be fewer processors.
enum { MOST_TIE_THREADS = 4 };

// The dictionary's, with the open phrase.
static uint64_t phrases_bytes(const struct pfp *pfp)
{
    return pfp->dictionary.size + pfp->searched;
}

// Equal keys cost the bytes that their suffixes share, so keys are not tried on long phrases.
static bool suits_keys(const struct pfp *pfp)
{
    uint64_t in_long =
        pfp->dictionary.long_size + (pfp->searched > LONG_PHRASE ? pfp->searched : 0);
    return in_long <= phrases_bytes(pfp) / 2;
}

static uint64_t marked_bytes(const struct pfp *pfp)
{
    return divide_up(phrases_bytes(pfp), 64) * (64 + sizeof(struct marks));
}

// A token that follows as it did last time hardly ever starts a run.
static uint64_t parse_runs_bytes(const struct pfp *pfp)
{
    return PARSE_RUN_BYTES *
           min_u64(pfp->surprises + pfp->dictionary.count, pfp->parse.count - pfp->parse.strings);
}

static uint64_t kept_bytes(const struct pfp *pfp)
{
    return marked_bytes(pfp) + KEPT_PHRASE_BYTES * pfp->dictionary.count + parse_runs_bytes(pfp);
}

// The suffixes in a pass: as many as keep the memory within the in-memory sort's.
static uint64_t pass_room(const struct pfp *pfp, uint64_t size)
{
    uint64_t most = suffix_sort_memory(size), bytes = phrases_bytes(pfp);
    uint64_t room = (most - min_u64(most, kept_bytes(pfp))) / sizeof(struct keyed_suffix);
    return min_u64(max_u64(room, bytes / MOST_PASSES), bytes / FEWEST_PASSES) + pfp->tuning.share;
}

struct cost prefix_free_cost(const struct pfp *pfp, uint64_t size)
{
    uint64_t bytes = phrases_bytes(pfp), phrases = pfp->dictionary.count;
    if (bytes >= KEYED_START_BOUND)
        return (struct cost){SYMBOLS_BOUND, SYMBOLS_BOUND};
    struct cost suffixes = {bytes + bytes / 4, suffix_sort_memory(bytes) - bytes};
    if (suits_keys(pfp))
        suffixes = (struct cost){bytes / 3, pass_room(pfp, size) * sizeof(struct keyed_suffix)};
    uint64_t parse = marked_bytes(pfp) + PHRASE_BYTES * phrases + TOKEN_BYTES * pfp->parse.count +
                     REPEAT_BYTES * pfp->parse.repeat_count + parse_runs_bytes(pfp);
    return (struct cost){suffixes.time + PHRASE_COST * phrases + TOKEN_COST * pfp->parse.count,
                         max_u64(parse, kept_bytes(pfp) + suffixes.memory)};
}

// The phrases' order from the end is their order in the reversed dictionary.
static bool order_phrases(struct dictionary *dictionary, bool forward, struct team *team,
                          uint64_t **from_start, uint64_t **from_end)
{
    if (forward)
        dictionary_reverse(dictionary);
    if ((*from_end = phrase_order(dictionary, team)) == NULL)
        return false;
    dictionary_reverse(dictionary);
    return (*from_start = phrase_order(dictionary, team)) != NULL;
}

struct family_search {
    struct task task;
    struct sorted_phrases *sorted;
    uint64_t *order;
};

static void find_families(void *context)
{
    struct family_search *search = context;
    (void)families_find(&search->sorted->families, &search->sorted->dictionary, search->order,
                        &search->task.error);
}

static bool sort_phrases(struct sorted_phrases *sorted, struct pfp *pfp, bool forward,
                         struct team *team)
{
    struct dictionary *dictionary = &sorted->dictionary;
    struct family_search search = {.sorted = sorted};
    uint64_t *order = NULL;
    if (!forward)
        pfp_parse_reverse(&pfp->parse, dictionary->count);
    bool ok = order_phrases(dictionary, forward, team, &order, &search.order);
    task_start(&search.task, find_families, &search,
               ok && team_members(team, dictionary->count) > 1, team->error->subject);
    ok = ok &&
         parse_bwt_build(&sorted->bwt, dictionary, order, &pfp->parse, team->progress,
                         team->error) &&
         task_wait(&search.task, team->progress, team->error);
    task_drop(&search.task);
    memory_free(order);
    memory_free(search.order);
    memory_free(dictionary->phrases);
    dictionary->phrases = NULL;
    return ok &&
           families_list_runs(&sorted->families, dictionary->count, &sorted->bwt, team->error);
}

struct array_sort {
    struct task task;
    const uint8_t *bytes;
    struct sorted_suffixes suffixes;
};

static void sort_array(void *context)
{
    struct array_sort *sort = context;
    (void)suffix_sort_array(sort->bytes, sort->suffixes.count, sort->suffixes.starts.items,
                            sort->suffixes.starts.wide, &sort->task.error);
}

// libdivsufsort reports nothing, so with threads the calling one only waits for it.
static bool array_runs(struct run_makers *makers, uint64_t narrow_bound)
{
    const struct dictionary *dictionary = &makers->sorted->dictionary;
    struct team *team = makers->team;
    uint64_t size = dictionary_sorted_size(dictionary);
    struct array_sort sort = {.bytes = dictionary->bytes, .suffixes.count = size};
    bool ok = numbers_new(&sort.suffixes.starts, size, size >= narrow_bound, team->error);
    task_start(&sort.task, sort_array, &sort, ok && makers->members > 1, team->error->subject);
    ok = ok && task_wait(&sort.task, team->progress, team->error) &&
         run_makers_take(makers, sort.suffixes);
    task_drop(&sort.task);
    memory_free(sort.suffixes.starts.items);
    return ok;
}

// By keys if they are tried and do not give up, and otherwise afresh from the suffix array.
static bool make_runs(struct run_makers *makers, bool tries_keys, uint64_t room,
                      const struct tuning *tuning)
{
    if (tries_keys) {
        uint64_t work = tuning->tie_work * min_u64(makers->team->size, MOST_TIE_THREADS);
        enum key_outcome outcome =
            run_makers_open(makers) ? key_runs(makers, room, work) : KEYS_FAILED;
        if (outcome != KEYS_GIVEN_UP)
            return outcome == KEYS_DONE;
        run_makers_free(makers);
        makers->runs->n = makers->runs->array.records.count = 0;
        makers->team->done = 0;
    }
    return run_makers_open(makers) && array_runs(makers, tuning->narrow_bound);
}

bool prefix_free_runs(struct pfp *pfp, uint64_t size, bool forward, unsigned threads,
                      const r2z_monitor *monitor, struct runs *runs)
{
    const struct tuning *tuning = &pfp->tuning;
    uint64_t room = pass_room(pfp, size);
    bool tries_keys = suits_keys(pfp);
    struct sorted_phrases sorted = {.dictionary = pfp->dictionary};
    pfp->dictionary = (struct dictionary){0};
    struct stage stage = {monitor, "sorting", sorted.dictionary.size, pfp->error};
    struct team team = {threads, .eager = tuning->share < DEFAULT_TUNING.share,
                        .progress = stage_progress(&stage), .error = pfp->error};
    struct run_makers makers = {&sorted, runs, &team, .share = tuning->share};
    bool ok =
        sort_phrases(&sorted, pfp, forward, &team) && make_runs(&makers, tries_keys, room, tuning);
    run_makers_free(&makers);
    dictionary_free(&sorted.dictionary);
    parse_bwt_free(&sorted.bwt);
    families_free(&sorted.families);
    return ok;
}
