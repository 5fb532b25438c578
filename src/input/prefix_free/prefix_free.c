// Sorts the dictionary on one thread and the sequence on another, then emits the runs on all.
#include "input/prefix_free/prefix_free.h"

#include "base/memory.h"
#include "base/threads.h"
#include "input/prefix_free/bwt_runs.h"
#include "monitor.h"

// The bytes of memory for a piece, a token and a repeat while they are sorted.
enum { PIECE_BYTES = 112, TOKEN_BYTES = 32, REPEAT_BYTES = 80 };

// The bytes that a piece and a token keep while the runs grow.
enum { KEPT_PIECE_BYTES = 72, KEPT_TOKEN_BYTES = 24 };

// The time for a piece and for a token, in bytes that the in-memory sort would take as long for.
enum { PIECE_COST = 8, TOKEN_COST = 2 };

// The dictionary is most of the work, and yet the text repeats. That happens where a few windows
// make up most of a text and none of them is a trigger.
bool prefix_free_too_coarse(const struct pfp *pfp, uint64_t size)
{
    uint64_t bytes = pfp->dictionary.size;
    uint64_t tokens = pfp->sequence.count - pfp->sequence.strings;
    return bytes >= size / 8 && bytes / pfp->tuning->spacing >= tokens &&
           tokens >= 2 * pfp->dictionary.count;
}

bool prefix_free_pays(const struct pfp *pfp, uint64_t size)
{
    uint64_t bytes = pfp->dictionary.size;
    uint64_t pieces = pfp->dictionary.count;
    uint64_t tokens = pfp->sequence.count;
    uint64_t marks = divide_up(bytes, 64) * sizeof(struct marks);
    uint64_t sorting = suffix_sort_memory(bytes) + marks + PIECE_BYTES * pieces +
                       TOKEN_BYTES * tokens + REPEAT_BYTES * pfp->sequence.repeat_count;
    uint64_t kept = bytes + marks + KEPT_PIECE_BYTES * pieces +
                    KEPT_TOKEN_BYTES * (tokens - pfp->sequence.strings);
    uint64_t time = bytes + bytes / 4 + PIECE_COST * pieces + TOKEN_COST * tokens;
    return sorting <= suffix_sort_memory(size) && kept <= 2 * size && time <= size;
}

struct sorter {
    struct task task;
    struct sorted_pieces *sorted;
};

static void sort_dictionary(void *context)
{
    struct sorter *sorter = context;
    struct sorted_pieces *sorted = sorter->sorted;
    (void)suffix_sort_array(sorted->dictionary.bytes, sorted->suffix_count, sorted->suffixes.items,
                            sorted->suffixes.wide, &sorter->task.error);
}

static bool sort_pieces(struct sorted_pieces *sorted, struct pfp *pfp, bool beside,
                        struct progress progress)
{
    struct error *error = pfp->error;
    struct sorter sorter = {.task.error.subject = error->subject, .sorted = sorted};
    bool wide = sorted->suffix_count >= pfp->tuning->narrow_bound;
    bool ok =
        numbers_new(&sorted->suffixes, sorted->suffix_count, wide, error) &&
        (!beside || task_start(&sorter.task, sort_dictionary, &sorter, error)) &&
        sequence_bwt_build(&sorted->bwt, &sorted->dictionary, &pfp->sequence, progress, error) &&
        groups_build(&sorted->groups, &sorted->dictionary, &sorted->bwt, error);
    free(sorted->dictionary.pieces);
    sorted->dictionary.pieces = NULL;
    memory_trim(sorted->suffix_count);
    if (ok && !beside)
        sort_dictionary(&sorter);
    ok = ok && task_wait(&sorter.task, progress, error);
    task_drop(&sorter.task);
    return ok;
}

bool prefix_free_runs(struct pfp *pfp, bool forward, unsigned threads, const r2z_monitor *monitor,
                      struct runs *runs)
{
    // A single text's terminator is the last byte. Leaving it out makes it sort first.
    struct sorted_pieces sorted = {.dictionary = pfp->dictionary,
                                   .suffix_count =
                                       pfp->dictionary.size - !pfp->dictionary.collection};
    pfp->dictionary = (struct dictionary){0};
    if (!forward) {
        dictionary_reverse(&sorted.dictionary);
        sequence_reverse(&pfp->sequence, sorted.dictionary.count);
    }
    uint32_t share = pfp->tuning->share;
    struct stage stage = {monitor, "sorting", sorted.suffix_count, pfp->error};
    struct progress progress = stage_progress(&stage);
    bool ok = sort_pieces(&sorted, pfp, threads > 1 && sorted.suffix_count > share, progress) &&
              emit_runs(&sorted, threads, share, runs, progress, pfp->error);
    dictionary_free(&sorted.dictionary);
    sequence_bwt_free(&sorted.bwt);
    groups_free(&sorted.groups);
    free(sorted.suffixes.items);
    return ok;
}
