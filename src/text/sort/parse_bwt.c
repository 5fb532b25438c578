// Turns the BWT of the letters into that of the phrases. The suffixes that start at a later copy
// within a token are placed by counting, without being listed.
#include "text/sort/prefix_free.h"

// A place in the letters' BWT.
struct cursor {
    uint64_t run, passed; // of that run's positions
};

// So many tokens that are neighbours in a phrase's list, and alike.
struct repetition {
    uint64_t copies;
    uint64_t before; // the phrase of the token before each
    uint64_t count;
};

struct work {
    struct parse_bwt *bwt;
    struct error *error;
    struct letters letters;
    uint64_t *counts;       // of each letter
    struct cursor *cursors; // in each letter's bucket

    // A phrase that repeats has two lists of its tokens, one for each slope. Each list is in the
    // order of the suffixes after the tokens.
    struct repetition *repetitions;
    uint64_t *list_ends;
};

// Takes up to `most` equal letters.
static r2z_run take(const struct runs *runs, struct cursor *cursor, uint64_t most)
{
    r2z_run run = runs_get(runs, cursor->run);
    uint64_t length = min_u64(run.length - cursor->passed, most);
    cursor->passed += length;
    if (cursor->passed == run.length)
        *cursor = (struct cursor){cursor->run + 1, 0};
    return (r2z_run){run.symbol, length};
}

static void find_buckets(struct work *work)
{
    struct cursor cursor = {0, 0};
    for (uint64_t letter = 0; letter < work->letters.count; letter++) {
        work->cursors[letter] = cursor;
        for (uint64_t left = work->counts[letter]; left > 0;)
            left -= take(&work->letters.runs, &cursor, left).length;
    }
}

// The i-th copy of a letter in the BWT starts the i-th suffix of its bucket. Without room for the
// repetitions, this only counts them.
static void list_repetitions(struct work *work)
{
    const struct letters *letters = &work->letters;
    find_buckets(work);
    for (uint64_t i = 0; i < runs_count(&letters->runs); i++) {
        r2z_run run = runs_get(&letters->runs, i);
        struct letter letter = letters->items[run.symbol];
        while (letter.slope != ONLY_LETTER && run.length > 0) {
            r2z_run before = take(&letters->runs, &work->cursors[run.symbol], run.length);
            uint64_t at = work->list_ends[2 * letter.phrase + (letter.slope == BEFORE_GREATER)]++;
            if (work->repetitions != NULL)
                work->repetitions[at] = (struct repetition){
                    letter.copies, letters->items[before.symbol].phrase, before.length};
            run.length -= before.length;
        }
    }
}

static bool make_lists(struct work *work, uint64_t phrases)
{
    if (!MEMORY_NEW(work->cursors, work->letters.count, work->error) ||
        !MEMORY_NEW(work->list_ends, 2 * phrases, work->error))
        return false;
    list_repetitions(work);
    uint64_t total = 0;
    for (uint64_t list = 0; list < 2 * phrases; list++) {
        total += work->list_ends[list];
        work->list_ends[list] = total - work->list_ends[list];
    }
    if (MEMORY_NEW(work->repetitions, total, work->error))
        list_repetitions(work);
    return work->repetitions != NULL;
}

// It joins the last run, if that is of the same phrase and not before run `first`.
static bool add_run(struct work *work, uint64_t first, uint64_t phrase, uint64_t length)
{
    struct parse_bwt *bwt = work->bwt;
    if (bwt->count > first && bwt->runs[bwt->count - 1].phrase == phrase) {
        bwt->runs[bwt->count - 1].length += length;
        return true;
    }
    return MEMORY_APPEND(bwt, runs, work->error, (struct phrase_run){{phrase}, length});
}

// Level k has the suffix of each repetition that starts with k copies. The phrase itself precedes
// it, unless that is the whole repetition. This adds the levels from 1 up, and uses up the
// repetitions.
static bool add_levels(struct work *work, uint64_t phrase, struct repetition *repetitions,
                       uint64_t count)
{
    uint64_t first = work->bwt->count;
    for (uint64_t done = 0; count > 0;) {
        uint64_t level = UINT64_MAX, tokens = 0;
        for (uint64_t i = 0; i < count; i++) {
            level = min_u64(level, repetitions[i].copies);
            tokens += repetitions[i].count;
        }
        if (level > done + 1 && !add_run(work, first, phrase, (level - done - 1) * tokens))
            return false;
        uint64_t kept = 0;
        for (uint64_t i = 0; i < count; i++) {
            bool whole = repetitions[i].copies == level;
            if (!add_run(work, first, whole ? repetitions[i].before : phrase, repetitions[i].count))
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
    assert(work->list_ends != NULL); // a phrase that repeats has more than one letter
    const uint64_t *ends = work->list_ends + 2 * phrase;
    struct repetition *repetitions = work->repetitions;
    if (!add_levels(work, phrase, repetitions + ends[-1], ends[0] - ends[-1]))
        return false;
    for (uint64_t i = ends[0], j = ends[1]; i + 1 < j--; i++) {
        struct repetition repetition = repetitions[i];
        repetitions[i] = repetitions[j];
        repetitions[j] = repetition;
    }
    uint64_t first = work->bwt->count;
    if (!add_levels(work, phrase, repetitions + ends[0], ends[1] - ends[0]))
        return false;
    struct phrase_run *runs = work->bwt->runs;
    for (uint64_t i = first, j = work->bwt->count; i + 1 < j--; i++) {
        struct phrase_run run = runs[i];
        runs[i] = runs[j];
        runs[j] = run;
    }
    return true;
}

// The bucket of a phrase that opens a string holds only markers, which are left out.
static bool add_buckets(struct work *work)
{
    const struct letters *letters = &work->letters;
    struct cursor cursor = {0, 0};
    for (uint64_t i = 0; i < letters->count; i++) {
        struct letter letter = letters->items[i];
        uint64_t first = work->bwt->count;
        for (uint64_t left = work->counts[i]; left > 0;) {
            r2z_run run = take(&letters->runs, &cursor, left);
            if (letter.slope == ONLY_LETTER && run.symbol != 0 &&
                !add_run(work, first, letters->items[run.symbol].phrase, run.length))
                return false;
            left -= run.length;
        }
        if (letter.copies > 1 || letter.slope == BEFORE_GREATER)
            continue;
        if (letter.slope == BEFORE_SMALLER && !add_repeating_bucket(work, letter.phrase))
            return false;
        work->bwt->buckets[letter.phrase] = (struct range){first, work->bwt->count};
    }
    return true;
}

bool parse_bwt_build(struct parse_bwt *bwt, struct letters letters, uint64_t phrases,
                     struct team *team)
{
    struct work work = {bwt, team->error, .letters = letters};
    const struct runs *runs = &letters.runs;
    bool ok = MEMORY_NEW(bwt->buckets, phrases, work.error) &&
              MEMORY_NEW(work.counts, work.letters.count, work.error);
    for (uint64_t i = 0; ok && i < runs_count(runs); i++)
        work.counts[runs_get(runs, i).symbol] += runs_get(runs, i).length;
    ok = ok && (work.letters.count == phrases || make_lists(&work, phrases)) &&
         progress_report(team->progress, 0) && add_buckets(&work);
    memory_free(work.counts, work.cursors, work.repetitions, work.list_ends);
    return ok;
}

void parse_bwt_free(struct parse_bwt *bwt)
{
    memory_free(bwt->runs, bwt->buckets);
}
