// Induced sorting (SA-IS). A suffix is of type S if it is smaller than the next one, else of type
// L; an LMS suffix is of type S and follows one of type L. The empty suffix is the smallest.
//
// Suffix 0 induces nothing and is not LMS, so a free entry can be 0 too.
#include "text/sort/suffix_sort.h"

enum { AHEAD = 32, SUFFIXES_PER_REPORT = 1 << 22 };

struct sort {
    struct numbers text, suffixes;
    struct numbers bounds;  // where each letter's bucket starts, and where the last ends
    struct numbers cursors; // the next entry of each bucket
    uint64_t size, letters;
    struct progress progress;
};

SPECIALIZED void find_bounds(struct sort s)
{
    for (uint64_t i = 0; i < s.size; i++) {
        uint64_t next = numbers_get(s.text, i) + 1;
        numbers_set(s.bounds, next, numbers_get(s.bounds, next) + 1);
    }
    for (uint64_t i = 1; i <= s.letters; i++)
        numbers_set(s.bounds, i, numbers_get(s.bounds, i) + numbers_get(s.bounds, i - 1));
}

SPECIALIZED void reset_cursors(struct sort s, bool to_ends)
{
    memcpy(s.cursors.items, numbers_at(s.bounds, to_ends),
           (size_t)s.letters * numbers_width(s.bounds));
}

SPECIALIZED void push_front(struct sort s, uint64_t letter, uint64_t suffix)
{
    uint64_t at = numbers_get(s.cursors, letter);
    numbers_set(s.cursors, letter, at + 1);
    numbers_set(s.suffixes, at, suffix);
}

SPECIALIZED void push_back(struct sort s, uint64_t letter, uint64_t suffix)
{
    uint64_t at = numbers_get(s.cursors, letter) - 1;
    numbers_set(s.cursors, letter, at);
    numbers_set(s.suffixes, at, suffix);
}

SPECIALIZED void clear(struct sort s, uint64_t first, uint64_t end)
{
    memset(numbers_at(s.suffixes, first), 0, (size_t)(end - first) * numbers_width(s.suffixes));
}

// The last LMS suffix before `from`, which is LMS or the text's size; 0 if there is none.
SPECIALIZED uint64_t previous_lms(struct sort s, uint64_t from)
{
    uint64_t i = from - 1;
    while (i > 0 && numbers_get(s.text, i - 1) >= numbers_get(s.text, i))
        i--;
    while (i > 0 && numbers_get(s.text, i - 1) <= numbers_get(s.text, i))
        i--;
    return i;
}

// Induces all the suffixes from the LMS ones at the buckets' ends. With `gather`, the LMS suffixes
// are left at the array's end instead, in their new order.
SPECIALIZED bool induce(struct sort s, bool gather)
{
    reset_cursors(s, false);
    push_front(s, numbers_get(s.text, s.size - 1), s.size - 1);
    for (uint64_t i = 0; i < s.size; i++) {
        if (UNLIKELY((i + 1) % SUFFIXES_PER_REPORT == 0) && !progress_report(s.progress, 0))
            return false;
        if (i + AHEAD < s.size)
            __builtin_prefetch(numbers_at(s.text, numbers_get(s.suffixes, i + AHEAD)));
        uint64_t suffix = numbers_get(s.suffixes, i);
        if (suffix > 0 && numbers_get(s.text, suffix - 1) >= numbers_get(s.text, suffix))
            push_front(s, numbers_get(s.text, suffix - 1), suffix - 1);
    }
    reset_cursors(s, true);
    for (uint64_t i = s.size, gathered = s.size; i-- > 0;) {
        if (UNLIKELY(i % SUFFIXES_PER_REPORT == 0) && !progress_report(s.progress, 0))
            return false;
        if (i >= AHEAD)
            __builtin_prefetch(numbers_at(s.text, numbers_get(s.suffixes, i - AHEAD)));
        uint64_t suffix = numbers_get(s.suffixes, i);
        if (suffix == 0)
            continue;
        uint64_t before = numbers_get(s.text, suffix - 1);
        uint64_t letter = numbers_get(s.text, suffix);
        // The part of a bucket from its cursor on is of type S.
        if (before < letter || (before == letter && i >= numbers_get(s.cursors, letter)))
            push_back(s, before, suffix - 1);
        else if (gather && i >= numbers_get(s.cursors, letter))
            numbers_set(s.suffixes, --gathered, suffix);
    }
    return true;
}

// Replaces the gathered suffixes by the reduced text: the rank of each LMS substring, which runs
// from one LMS suffix to the next. Returns the number of distinct ones.
SPECIALIZED uint64_t reduce(struct sort s, uint64_t count)
{
    uint64_t first = s.size - count;
    clear(s, 0, first);
    // The last substring keeps the length 0, since it equals no other.
    for (uint64_t end = previous_lms(s, s.size), i; (i = previous_lms(s, end)) > 0; end = i)
        numbers_set(s.suffixes, i / 2, end + 1 - i);
    uint64_t distinct = 0;
    for (uint64_t i = first, other = 0, other_length = 0; i < s.size; i++) {
        if (i + AHEAD < s.size) {
            __builtin_prefetch(numbers_at(s.text, numbers_get(s.suffixes, i + AHEAD)));
            __builtin_prefetch(numbers_at(s.suffixes, numbers_get(s.suffixes, i + AHEAD) / 2));
        }
        uint64_t suffix = numbers_get(s.suffixes, i);
        uint64_t length = numbers_get(s.suffixes, suffix / 2);
        distinct += length == 0 || length != other_length ||
                    memcmp(numbers_at(s.text, suffix), numbers_at(s.text, other),
                           (size_t)length * numbers_width(s.text)) != 0;
        numbers_set(s.suffixes, suffix / 2, distinct);
        other = suffix;
        other_length = length;
    }
    for (uint64_t i = 0, at = first; at < s.size; i++)
        if (numbers_get(s.suffixes, i) > 0)
            numbers_set(s.suffixes, at++, numbers_get(s.suffixes, i) - 1);
    return distinct;
}

// Leaves the LMS suffixes at the array's start, sorted.
SPECIALIZED bool sort_lms(struct sort s, uint64_t count, struct error *error)
{
    uint64_t distinct = reduce(s, count);
    struct numbers reduced = {numbers_at(s.suffixes, s.size - count), s.suffixes.wide};
    clear(s, 0, count);
    if (distinct == count) {
        for (uint64_t i = 0; i < count; i++)
            numbers_set(s.suffixes, numbers_get(reduced, i), i);
    } else if (!integer_sort(reduced, count, distinct, s.suffixes, s.progress, error)) {
        return false;
    }
    for (uint64_t i = count, suffix = s.size; i-- > 0;)
        numbers_set(reduced, i, suffix = previous_lms(s, suffix));
    for (uint64_t i = 0; i < count; i++)
        numbers_set(s.suffixes, i, numbers_get(reduced, numbers_get(s.suffixes, i)));
    return true;
}

SPECIALIZED bool sort(struct sort s, bool wide, struct error *error)
{
    s.text.wide = s.suffixes.wide = s.bounds.wide = s.cursors.wide = wide;
    find_bounds(s);
    reset_cursors(s, true);
    uint64_t count = 0;
    for (uint64_t i = s.size; (i = previous_lms(s, i)) > 0; count++)
        push_back(s, numbers_get(s.text, i), i);
    if (count > 1) {
        if (!induce(s, true) || !sort_lms(s, count, error))
            return false;
        clear(s, count, s.size);
        reset_cursors(s, true);
        for (uint64_t i = count; i-- > 0;) {
            if (i >= AHEAD)
                __builtin_prefetch(numbers_at(s.text, numbers_get(s.suffixes, i - AHEAD)));
            uint64_t suffix = numbers_get(s.suffixes, i);
            numbers_set(s.suffixes, i, 0);
            push_back(s, numbers_get(s.text, suffix), suffix);
        }
    }
    return induce(s, false);
}

bool integer_sort(struct numbers text, uint64_t size, uint64_t letters, struct numbers suffixes,
                  struct progress progress, struct error *error)
{
    struct sort s = {
        .text = text, .suffixes = suffixes, .size = size, .letters = letters, .progress = progress};
    bool ok = numbers_new(&s.bounds, letters + 1, text.wide, error) &&
              numbers_new(&s.cursors, letters, text.wide, error) &&
              (text.wide ? sort(s, true, error) : sort(s, false, error));
    memory_free(s.bounds.items, s.cursors.items);
    return ok;
}

bool integer_runs(struct numbers text, uint64_t size, uint64_t markers, uint64_t letters,
                  struct progress progress, struct runs *runs, struct error *error)
{
    struct numbers suffixes;
    struct run_batch batch = {.runs = runs, .error = error};
    bool ok = numbers_new(&suffixes, size, text.wide, error) &&
              integer_sort(text, size, markers + letters, suffixes, progress, error);
    for (uint64_t i = 0; ok && i < size; i++) {
        if (i + AHEAD < size)
            __builtin_prefetch(numbers_at(text, numbers_get(suffixes, i + AHEAD)));
        uint64_t start = numbers_get(suffixes, i);
        uint64_t before = numbers_get(text, (start > 0 ? start : size) - 1);
        ok = run_batch_add(&batch, (r2z_run){before < markers ? 0 : before - markers + 1, 1}) &&
             (i % SUFFIXES_PER_REPORT > 0 || progress_report(progress, 0));
    }
    memory_free(suffixes.items);
    return ok && run_batch_flush(&batch);
}
