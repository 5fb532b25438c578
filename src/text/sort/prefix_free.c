// Orders the phrases, sorts the parse, and then sorts the dictionary's suffixes: by keys, or else
// with libdivsufsort.

#include "text/sort/prefix_free.h"
#include "text/sort/bwt_runs.h"
#include "text/sort/suffix_sort.h"

// The bytes of memory for a phrase and a token while they are sorted, and for a token of a nested
// parse, with its share of that dictionary.
enum { PHRASE_BYTES = 112, TOKEN_BYTES = 9, NESTED_BYTES = 32 };

// The bytes that a phrase and a run of the parse's BWT keep while the runs grow.
enum { KEPT_PHRASE_BYTES = 88, PARSE_RUN_BYTES = 24 };

// The time for a phrase and for a token, in bytes that the in-memory sort would take as long for.
enum { PHRASE_COST = 8, TOKEN_COST = 2 };

enum { FEWEST_PASSES = 4, MOST_PASSES = 8 };

// Equal keys may take more work where more threads share it, but there may be fewer processors.
enum { MOST_TIE_THREADS = 4 };

// What there is to sort.
struct load {
    uint64_t bytes, phrases, tokens;
    uint64_t runs_bytes; // of the parse's BWT
    bool suits_keys;
};

// Until the PFP is finished, the open phrase counts, and the other strand may all be new. A token
// that follows as it did before hardly ever starts a run. Equal keys cost the bytes that their
// suffixes share, so keys are not tried on long phrases.
static struct load load_of(const struct pfp *pfp)
{
    const struct dictionary *dictionary = &pfp->dictionary;
    uint64_t strands = pfp_strands(pfp), copies = pfp->mirrors == NULL ? strands : 1;
    uint64_t bytes = dictionary->size + pfp->searched;
    uint64_t in_long = dictionary->long_size + (pfp->searched > LONG_PHRASE ? pfp->searched : 0);
    uint64_t runs = min_u64(strands * pfp->surprises + copies * dictionary->count,
                            strands * (pfp->parse.count - pfp->parse.strings));
    return (struct load){copies * bytes, copies * dictionary->count, strands * pfp->parse.count,
                         PARSE_RUN_BYTES * runs, dictionary->width == 1 && in_long <= bytes / 2};
}

// With so many bytes for each phrase.
static uint64_t held_bytes(struct load load, uint64_t for_each)
{
    return divide_up(load.bytes, 64) * (64 + sizeof(struct marks)) + for_each * load.phrases +
           load.runs_bytes;
}

// The suffixes in a pass: as many as keep the memory within the in-memory sort's.
static uint64_t pass_room(const struct pfp *pfp, uint64_t size)
{
    struct load load = load_of(pfp);
    uint64_t most = suffix_sort_memory(size), kept = held_bytes(load, KEPT_PHRASE_BYTES);
    uint64_t room = (most - min_u64(most, kept)) / sizeof(struct keyed_suffix);
    return min_u64(max_u64(room, load.bytes / MOST_PASSES), load.bytes / FEWEST_PASSES) +
           pfp->tuning.share;
}

struct cost prefix_free_cost(const struct pfp *pfp, uint64_t size)
{
    struct load load = load_of(pfp);
    if (load.bytes >= KEYED_START_BOUND)
        return (struct cost){SYMBOLS_BOUND, SYMBOLS_BOUND};
    struct cost suffixes = {load.bytes + load.bytes / 4,
                            suffix_sort_memory(load.bytes) - load.bytes};
    if (load.suits_keys)
        suffixes =
            (struct cost){load.bytes / 3, pass_room(pfp, size) * sizeof(struct keyed_suffix)};
    uint64_t nested = pfp->parse.count * numbers_width(pfp->parse.codes) +
                      NESTED_BYTES * load.tokens /
                          letters_spacing(load.tokens, load.phrases + pfp->parse.strings);
    return (struct cost){
        suffixes.time + PHRASE_COST * load.phrases + TOKEN_COST * load.tokens,
        max_u64(held_bytes(load, PHRASE_BYTES) + min_u64(TOKEN_BYTES * load.tokens, nested),
                held_bytes(load, KEPT_PHRASE_BYTES) + suffixes.memory)};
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
    (void)families_find(&search->sorted->families, search->sorted->dictionary, search->order,
                        &search->task.error);
}

static bool sort_phrases(struct sorted_phrases *sorted, struct pfp *pfp, bool forward,
                         struct team *team)
{
    struct dictionary *dictionary = &pfp->dictionary;
    struct family_search search = {.sorted = sorted};
    uint64_t *order = NULL;
    bool ok = order_phrases(dictionary, forward, team, &order, &search.order);
    task_start(&search.task, find_families, &search,
               ok && team_members(team, dictionary->count) > 1, team->error->subject);
    struct letters letters = {.sort_nested = prefix_free_runs};
    ok = ok && letters_sort(&letters, pfp, order, forward, team) &&
         parse_bwt_build(&sorted->bwt, letters, dictionary->count, team) &&
         task_wait(&search.task, team->progress, team->error);
    runs_free(&letters.runs);
    task_drop(&search.task);
    memory_free(letters.items, order, search.order, dictionary->phrases);
    dictionary->phrases = NULL;
    return ok &&
           families_list_runs(&sorted->families, dictionary->count, &sorted->bwt, team->error);
}

// The suffix array of the dictionary, in symbols.
struct array_sort {
    struct task task;
    const struct dictionary *dictionary;
    struct numbers letters; // a copy, if the symbols are letters
    uint64_t alphabet;
    struct sorted_suffixes suffixes;
};

static void sort_array(void *context)
{
    struct array_sort *sort = context;
    struct numbers starts = sort->suffixes.starts;
    if (sort->dictionary->width > 1)
        (void)integer_sort(sort->letters, sort->suffixes.count, sort->alphabet, starts,
                           task_progress(&sort->task), &sort->task.error);
    else
        (void)suffix_sort_array(sort->dictionary->bytes, sort->suffixes.count, starts.items,
                                starts.wide, &sort->task.error);
    memory_free(sort->letters.items);
    sort->letters.items = NULL;
}

// libdivsufsort reports nothing, so it gets a thread even if the calling one only waits for it.
static bool start_array(struct array_sort *sort, const struct pfp *pfp)
{
    const struct dictionary *dictionary = sort->dictionary = &pfp->dictionary;
    const unsigned width = dictionary->width;
    uint64_t count = sort->suffixes.count = dictionary_sorted_size(dictionary) / width;
    for (uint64_t i = 0; width > 1 && i < count; i++)
        sort->alphabet =
            max_u64(sort->alphabet, dictionary_key(dictionary, i * width + width - 1) + 1);
    bool wide = max_u64(count, sort->alphabet) >= pfp->tuning.narrow_bound;
    if (!numbers_new(&sort->suffixes.starts, count, wide, pfp->error) ||
        (width > 1 && !numbers_new(&sort->letters, count, wide, pfp->error)))
        return false;
    for (uint64_t i = 0; width > 1 && i < count; i++)
        numbers_set(sort->letters, i, dictionary_key(dictionary, i * width + width - 1));
    task_start(&sort->task, sort_array, sort, pfp->threads > 1 && count > pfp->tuning.share,
               pfp->error->subject);
    return true;
}

// What the keys have made is dropped if they are given up.
static enum key_outcome try_keys(struct run_makers *makers, uint64_t room, uint64_t tie_work)
{
    uint64_t work = tie_work * min_u64(makers->team->size, MOST_TIE_THREADS);
    enum key_outcome outcome = run_makers_open(makers) ? key_runs(makers, room, work) : KEYS_FAILED;
    if (outcome == KEYS_GIVEN_UP) {
        run_makers_free(makers);
        makers->runs->n = makers->runs->array.records.count = 0;
        makers->team->done = 0;
    }
    return outcome;
}

// A dictionary of letters is sorted beside its parse, since neither sort can use a second thread.
bool prefix_free_runs(struct pfp *pfp, uint64_t size, bool forward, const r2z_monitor *monitor,
                      struct runs *runs)
{
    const bool of_letters = pfp->dictionary.width > 1, suits_keys = load_of(pfp).suits_keys;
    const uint64_t room = pass_room(pfp, size);
    struct team team;
    team_open(&team, pfp->threads, monitor, pfp->error);
    team.eager = pfp->tuning.share < DEFAULT_TUNING.share;
    team_begin(&team, "sorting", of_letters ? 0 : pfp->dictionary.size);
    struct sorted_phrases sorted = {.dictionary = &pfp->dictionary};
    struct run_makers makers = {&sorted, runs, &team, .share = pfp->tuning.share};
    struct array_sort sort = {0};
    bool ok =
        (!of_letters || start_array(&sort, pfp)) && sort_phrases(&sorted, pfp, forward, &team);
    enum key_outcome outcome = !ok          ? KEYS_FAILED
                               : suits_keys ? try_keys(&makers, room, pfp->tuning.tie_work)
                                            : KEYS_GIVEN_UP;
    ok = outcome == KEYS_DONE ||
         (outcome == KEYS_GIVEN_UP && (of_letters || start_array(&sort, pfp)) &&
          task_wait(&sort.task, team.progress, team.error) && run_makers_open(&makers) &&
          run_makers_take(&makers, sort.suffixes));
    task_drop(&sort.task);
    memory_free(sort.letters.items, sort.suffixes.starts.items);
    run_makers_free(&makers);
    parse_bwt_free(&sorted.bwt);
    families_free(&sorted.families);
    return ok;
}
