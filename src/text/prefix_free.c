// Sorts the dictionary and the parse on two threads, then emits the runs on all.
#include "text/prefix_free.h"

#include "base/memory.h"
#include "base/threads.h"
#include "monitor.h"
#include "text/bwt_runs.h"

// The bytes of memory for a phrase, a token and a repeat while they are sorted.
enum { PHRASE_BYTES = 112, TOKEN_BYTES = 32, REPEAT_BYTES = 80 };

// The bytes that a phrase and a token keep while the runs grow.
enum { KEPT_PHRASE_BYTES = 72, KEPT_TOKEN_BYTES = 24 };

// The time for a phrase and for a token, in bytes that the in-memory sort would take as long for.
enum { PHRASE_COST = 8, TOKEN_COST = 2 };

static uint64_t parse_cost(uint64_t phrases, uint64_t tokens)
{
    return PHRASE_COST * phrases + TOKEN_COST * tokens;
}

// The dictionary is most of the work, and yet the text repeats. That happens where a few windows
// make up most of a text and none of them is a trigger.
bool prefix_free_too_coarse(const struct pfp *pfp, uint64_t size)
{
    uint64_t bytes = pfp->dictionary.size;
    uint64_t tokens = pfp->parse.count - pfp->parse.strings;
    return bytes >= size / 8 && bytes / pfp->tuning->spacing >= tokens &&
           tokens >= 2 * pfp->dictionary.count;
}

static uint64_t marks_bytes(const struct pfp *pfp)
{
    return divide_up(pfp->dictionary.size, 64) * sizeof(struct marks);
}

uint64_t prefix_free_memory(const struct pfp *pfp)
{
    return suffix_sort_memory(pfp->dictionary.size) + marks_bytes(pfp) +
           PHRASE_BYTES * pfp->dictionary.count + TOKEN_BYTES * pfp->parse.count +
           REPEAT_BYTES * pfp->parse.repeat_count;
}

bool prefix_free_pays(const struct pfp *pfp, uint64_t size)
{
    uint64_t bytes = pfp->dictionary.size;
    uint64_t phrases = pfp->dictionary.count;
    uint64_t tokens = pfp->parse.count;
    uint64_t kept = bytes + marks_bytes(pfp) + KEPT_PHRASE_BYTES * phrases +
                    KEPT_TOKEN_BYTES * (tokens - pfp->parse.strings);
    uint64_t time = bytes + bytes / 4 + parse_cost(phrases, tokens);
    return prefix_free_memory(pfp) <= suffix_sort_memory(size) && kept <= 2 * size && time <= size;
}

struct sorter {
    struct task task;
    const struct halves *halves;
    unsigned which;
};

static void sort_half(void *context)
{
    struct sorter *sorter = context;
    (void)halves_sort(sorter->halves, sorter->which, &sorter->task.error);
}

// The lower half follows the work on the parse, so it is smaller by that much. Under a quarter
// of the dictionary, it would save less time than the merging takes.
static uint64_t lower_half_size(const struct dictionary *dictionary, const struct pfp *pfp,
                                bool beside)
{
    if (pfp->tuning->lower_half > 0)
        return pfp->tuning->lower_half;
    uint64_t before = parse_cost(dictionary->count, pfp->parse.count);
    return beside && before <= dictionary->size / 2 ? (dictionary->size - before) / 2 : 0;
}

// libdivsufsort reports nothing, so with threads the calling one only waits for it.
static bool sort_phrases(struct sorted_phrases *sorted, struct pfp *pfp, bool beside,
                         struct progress progress)
{
    struct error *error = pfp->error;
    struct dictionary *dictionary = &sorted->dictionary;
    struct sorter lower = {.halves = &sorted->halves, .which = LOWER};
    struct sorter upper = {.halves = &sorted->halves, .which = UPPER};
    if (!halves_open(&sorted->halves, dictionary, lower_half_size(dictionary, pfp, beside),
                     pfp->tuning->narrow_bound, error))
        return false;
    task_start(&upper.task, sort_half, &upper, beside, error->subject);
    bool ok = parse_bwt_build(&sorted->bwt, dictionary, &pfp->parse, progress, error) &&
              families_build(&sorted->families, dictionary, &sorted->bwt, error);
    memory_free(dictionary->phrases);
    dictionary->phrases = NULL;
    task_start(&lower.task, sort_half, &lower, beside && ok, error->subject);
    ok = ok && task_wait(&lower.task, progress, error) && task_wait(&upper.task, progress, error);
    task_drop(&lower.task);
    task_drop(&upper.task);
    return ok;
}

bool prefix_free_runs(struct pfp *pfp, bool forward, unsigned threads, const r2z_monitor *monitor,
                      struct runs *runs)
{
    struct sorted_phrases sorted = {.dictionary = pfp->dictionary};
    pfp->dictionary = (struct dictionary){0};
    if (!forward) {
        dictionary_reverse(&sorted.dictionary);
        pfp_parse_reverse(&pfp->parse, sorted.dictionary.count);
    }
    uint32_t share = pfp->tuning->share;
    struct stage stage = {monitor, "sorting", sorted.dictionary.size, pfp->error};
    struct progress progress = stage_progress(&stage);
    bool ok = sort_phrases(&sorted, pfp, threads > 1 && sorted.dictionary.size > share, progress) &&
              emit_runs(&sorted, threads, share, runs, progress, pfp->error);
    dictionary_free(&sorted.dictionary);
    parse_bwt_free(&sorted.bwt);
    families_free(&sorted.families);
    halves_free(&sorted.halves);
    return ok;
}
