// Takes the phrases in their order from the end, so that equal suffixes are known without sorting
// them.
//
// A phrase's first byte takes no part. A whole phrase is a suffix of no other, and the first byte
// of a single text is not what it seems.
#include "text/sort/families.h"

enum { AHEAD = 16 };

static size_t common_suffix(const struct dictionary *dictionary, uint64_t a, uint64_t b)
{
    if (phrase_terminates(dictionary, a) || phrase_terminates(dictionary, b))
        return 0;
    const uint8_t *a_end = dictionary->bytes + phrase_end(dictionary, a);
    const uint8_t *b_end = dictionary->bytes + phrase_end(dictionary, b);
    size_t most = (size_t)min_u64(phrase_size(dictionary, a), phrase_size(dictionary, b)) - 1;
    size_t length = 0;
    for (; length + 8 <= most; length += 8) {
        uint64_t difference = load_le(a_end - length - 8, 8) ^ load_le(b_end - length - 8, 8);
        if (difference != 0)
            return length + (64 - bits_for(difference)) / 8;
    }
    while (length < most && *(a_end - length - 1) == *(b_end - length - 1))
        length++;
    return length;
}

static void mark_leads(struct marks *marks, uint64_t first, uint64_t end)
{
    while (first < end) {
        uint64_t count = min_u64(end - first, 64 - first % 64);
        marks[first / 64].leads |= low_mask((unsigned)count) << first % 64;
        first += count;
    }
}

static void place_phrases(struct families *families, const struct dictionary *dictionary,
                          const uint64_t *order)
{
    for (uint64_t rank = 1, shared = 0; rank < dictionary->count; rank++) {
        uint64_t phrase = dictionary->count - order[rank];
        if (rank + AHEAD < dictionary->count) {
            __builtin_prefetch(&dictionary->phrases[dictionary->count - order[rank + AHEAD]]);
            __builtin_prefetch(dictionary->bytes +
                               phrase_end(dictionary, dictionary->count - order[rank + AHEAD / 2]) -
                               8);
        }
        uint64_t start = dictionary->phrases[phrase].start;
        uint64_t end = phrase_end(dictionary, phrase);
        families->marks[start / 64].starts |= UINT64_C(1) << start % 64;
        uint64_t leads_start = start + phrase_opens(dictionary, phrase);
        uint64_t leads_end = end - max_u64(shared, dictionary->phrases[phrase].tail);
        mark_leads(families->marks, leads_start, leads_end);
        shared = rank + 1 < dictionary->count
                     ? common_suffix(dictionary, phrase, dictionary->count - order[rank + 1])
                     : 0;
        shared -= shared % dictionary->width;
        families->leaders[phrase] = (struct leader){.end = end,
                                                    .leads_start = leads_start,
                                                    .leads_end = leads_end,
                                                    .shared = shared,
                                                    .rank = rank & ((UINT64_C(1) << 48) - 1),
                                                    .tail = dictionary->phrases[phrase].tail};
        families->endings[rank].shared = shared;
    }
    for (uint64_t i = 0, total = 0; 64 * i < dictionary->size; i++) {
        families->marks[i].starts_before = total;
        total += (uint64_t)__builtin_popcountll(families->marks[i].starts);
    }
}

bool families_list_runs(struct families *families, uint64_t phrases, struct parse_bwt *bwt,
                        struct error *error)
{
    if (!MEMORY_NEW(families->runs, bwt->count, error))
        return false;
    for (uint64_t i = 0; i < bwt->count; i++) {
        struct leader *leader = &families->leaders[bwt->runs[i].phrase];
        leader->uses += bwt->runs[i].length;
        families->endings[leader->rank].uses = leader->uses;
        families->endings[leader->rank].first_run++;
    }
    for (uint64_t rank = 1; rank <= phrases; rank++)
        families->endings[rank].first_run += families->endings[rank - 1].first_run;
    for (uint64_t i = bwt->count; i-- > 0;) {
        const struct leader *leader = &families->leaders[bwt->runs[i].phrase];
        families->runs[--families->endings[leader->rank].first_run] = i;
        bwt->runs[i].end = leader->end % SYMBOLS_BOUND;
        bwt->runs[i].tail = leader->tail;
    }
    return true;
}

bool families_find(struct families *families, const struct dictionary *dictionary,
                   const uint64_t *order, struct error *error)
{
    bool ok = MEMORY_NEW(families->marks, divide_up(dictionary->size, 64), error) &&
              MEMORY_NEW(families->leaders, dictionary->count, error) &&
              MEMORY_NEW(families->endings, dictionary->count + 1, error);
    if (ok)
        place_phrases(families, dictionary, order);
    return ok;
}

void families_free(struct families *families)
{
    memory_free(families->marks, families->leaders, families->endings, families->runs);
}
