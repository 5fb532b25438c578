// Sorts the suffixes that start at tokens. Those that start at a later copy within a token are
// placed by counting, without being listed.
#include "text/sort/parse_bwt.h"

#include "base/memory.h"
#include "text/sort/integer_sort.h"
#include "text/sort/letters.h"

enum { AHEAD = 32, SUFFIXES_PER_REPORT = 1 << 22 };

// A token of a phrase that repeats.
struct repetition {
    uint64_t copies;
    uint64_t before; // the phrase of the token before it
};

// A phrase's repetitions, in the order of the suffixes after them. From `rising` on, a greater
// phrase follows them.
struct repetition_list {
    uint64_t first, rising, end;
};

struct work {
    struct parse_bwt *bwt;
    const struct dictionary *dictionary;
    struct progress progress;
    struct error *error;
    struct letters letters;
    struct numbers suffixes;
    uint64_t size;
    struct repetition *repetitions;
    struct repetition_list *lists; // for each phrase; null if none repeats
};

static inline struct letter letter_at(const struct work *work, uint64_t token)
{
    return letters_get(&work->letters, numbers_get(work->letters.text, token));
}

static inline uint64_t sorted_suffix(const struct work *work, uint64_t i)
{
    if (i + AHEAD < work->size)
        __builtin_prefetch(numbers_at(work->letters.text, numbers_get(work->suffixes, i + AHEAD)));
    return numbers_get(work->suffixes, i);
}

// `repeats` tells for each letter whether its phrase repeats.
static bool fill_lists(struct work *work, const bool *repeats)
{
    struct numbers text = work->letters.text;
    for (uint64_t token = 0; token < work->size; token++)
        if (repeats[numbers_get(text, token)])
            work->lists[letter_at(work, token).phrase].end++;
    uint64_t total = 0;
    for (uint64_t phrase = 0; phrase < work->dictionary->count; phrase++) {
        uint64_t count = work->lists[phrase].end;
        work->lists[phrase] = (struct repetition_list){total, total, total};
        total += count;
    }
    work->repetitions = memory_new(total, sizeof *work->repetitions, work->error);
    for (uint64_t i = 0; work->repetitions != NULL && i < work->size; i++) {
        uint64_t next = sorted_suffix(work, i);
        if (next == 0 || !repeats[numbers_get(text, next - 1)])
            continue;
        struct letter letter = letter_at(work, next - 1);
        struct repetition_list *list = &work->lists[letter.phrase];
        work->repetitions[list->end++] =
            (struct repetition){letter.copies, letter_at(work, next - 2).phrase};
        list->rising += numbers_get(text, next) < numbers_get(text, next - 1);
    }
    return work->repetitions != NULL;
}

static bool list_repetitions(struct work *work)
{
    const struct phrase *phrases = work->dictionary->phrases;
    work->lists = memory_new(work->dictionary->count, sizeof *work->lists, work->error);
    bool *repeats = memory_new(work->letters.count, sizeof *repeats, work->error);
    for (uint64_t letter = 0; repeats != NULL && letter < work->letters.count; letter++)
        repeats[letter] = phrases[letters_get(&work->letters, letter).phrase].repeats;
    bool ok = work->lists != NULL && repeats != NULL && fill_lists(work, repeats);
    memory_free(repeats);
    return ok;
}

// It joins the last run, if that is of the same phrase and not before run `first`.
static bool add_run(struct work *work, uint64_t first, uint64_t phrase, uint64_t length)
{
    struct parse_bwt *bwt = work->bwt;
    if (bwt->count > first && bwt->runs[bwt->count - 1].phrase == phrase) {
        bwt->runs[bwt->count - 1].length += length;
        return true;
    }
    struct phrase_run *runs =
        memory_grow(bwt->runs, &bwt->capacity, bwt->count + 1, sizeof *runs, work->error);
    if (runs == NULL)
        return false;
    bwt->runs = runs;
    runs[bwt->count++] = (struct phrase_run){phrase, length};
    return true;
}

// Level k has the suffix of each repetition that starts with k copies. The phrase itself precedes
// it, unless that is the whole repetition. This adds the levels from 1 up, and uses up the
// repetitions.
static bool add_levels(struct work *work, uint64_t phrase, struct repetition *repetitions,
                       uint64_t count)
{
    uint64_t first = work->bwt->count;
    for (uint64_t done = 0; count > 0;) {
        uint64_t level = UINT64_MAX;
        for (uint64_t i = 0; i < count; i++)
            level = min_u64(level, repetitions[i].copies);
        if (level > done + 1 && !add_run(work, first, phrase, (level - done - 1) * count))
            return false;
        uint64_t kept = 0;
        for (uint64_t i = 0; i < count; i++) {
            bool whole = repetitions[i].copies == level;
            if (!add_run(work, first, whole ? repetitions[i].before : phrase, 1))
                return false;
            if (!whole)
                repetitions[kept++] = repetitions[i];
        }
        count = kept;
        done = level;
    }
    return true;
}

// Before a greater phrase, more copies sort earlier: the levels go down, each in the list's order.
static bool add_repeating_bucket(struct work *work, uint64_t phrase)
{
    struct repetition_list list = work->lists[phrase];
    struct repetition *repetitions = work->repetitions;
    if (!add_levels(work, phrase, repetitions + list.first, list.rising - list.first))
        return false;
    for (uint64_t i = list.rising, j = list.end; i + 1 < j--; i++) {
        struct repetition repetition = repetitions[i];
        repetitions[i] = repetitions[j];
        repetitions[j] = repetition;
    }
    uint64_t first = work->bwt->count;
    if (!add_levels(work, phrase, repetitions + list.rising, list.end - list.rising))
        return false;
    struct phrase_run *runs = work->bwt->runs;
    for (uint64_t i = first, j = work->bwt->count; i + 1 < j--; i++) {
        struct phrase_run run = runs[i];
        runs[i] = runs[j];
        runs[j] = run;
    }
    return true;
}

static bool add_buckets(struct work *work)
{
    const struct dictionary *dictionary = work->dictionary;
    for (uint64_t i = 0; i < work->size;) {
        uint64_t phrase = letter_at(work, sorted_suffix(work, i)).phrase;
        uint64_t first = work->bwt->count;
        bool repeats = dictionary->phrases[phrase].repeats;
        bool plain = !repeats && (phrase == STRING_END || !phrase_opens(dictionary, phrase));
        if (repeats && !add_repeating_bucket(work, phrase))
            return false;
        for (; i < work->size; i++) {
            uint64_t suffix = sorted_suffix(work, i);
            if (letter_at(work, suffix).phrase != phrase)
                break;
            if ((plain && !add_run(work, first, letter_at(work, suffix - 1).phrase, 1)) ||
                (i % SUFFIXES_PER_REPORT == 0 && !progress_report(work->progress, 0)))
                return false;
        }
        work->bwt->buckets[phrase] = (struct phrase_bucket){first, work->bwt->count};
    }
    return true;
}

bool parse_bwt_build(struct parse_bwt *bwt, const struct dictionary *dictionary,
                     const uint64_t *order, struct pfp_parse *parse, struct progress progress,
                     struct error *error)
{
    struct work work = {.bwt = bwt,
                        .dictionary = dictionary,
                        .progress = progress,
                        .error = error,
                        .size = parse->count};
    bool repeats = parse->repeat_count > 0;
    bwt->buckets = memory_new(dictionary->count, sizeof *bwt->buckets, error);
    bool ok = bwt->buckets != NULL &&
              letters_assign(&work.letters, order, dictionary->count, parse, error);
    pfp_parse_free(parse);
    struct numbers text = work.letters.text;
    ok = ok && numbers_new(&work.suffixes, work.size, text.wide, error) &&
         integer_sort(text, work.size, work.letters.count, work.suffixes, progress, error) &&
         (!repeats || list_repetitions(&work)) && add_buckets(&work);
    memory_free(text.items);
    memory_free(work.letters.items);
    memory_free(work.suffixes.items);
    memory_free(work.repetitions);
    memory_free(work.lists);
    return ok;
}

void parse_bwt_free(struct parse_bwt *bwt)
{
    memory_free(bwt->runs);
    memory_free(bwt->buckets);
    *bwt = (struct parse_bwt){0};
}
