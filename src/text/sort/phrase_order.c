// Phrases are prefix-free, so they sort as the suffixes that start with them. They are dealt into a
// few buckets, which the threads sort by keys.
#include "text/sort/prefix_free.h"

#include "text/sort/key_sort.h"

// The keys are of so many bytes. No phrase of DNA has more than about 30 in its key anyway.
enum { KEY_BYTES = 28, BUCKET_BITS = 10, BUCKETS = 1 << BUCKET_BITS, BLOCK = 64, AHEAD = 16 };

struct phrase_sort {
    const struct dictionary *dictionary;
    struct key_code code;
    uint64_t first;  // the phrases from here on are sorted
    uint64_t *order; // at first each phrase's key
    struct keyed_suffix *keyed;
    uint64_t *blocks; // for each BLOCK bytes, the first phrase that starts in them
    uint64_t ends[BUCKETS];
    shared_word claimed;
};

static void find_keys(void *context, const struct member *member)
{
    const struct phrase_sort *sort = context;
    const struct dictionary *dictionary = sort->dictionary;
    struct range share = member_share(member, dictionary->count - sort->first);
    for (uint64_t phrase = sort->first + share.first; phrase < sort->first + share.end; phrase++) {
        uint64_t start = dictionary->phrases[phrase].start, key = 0;
        for (uint64_t at = min_u64(start + KEY_BYTES, dictionary_sorted_size(dictionary));
             at > start;)
            key = key_prepend(&sort->code, dictionary->bytes[--at], key);
        sort->order[phrase] = key;
    }
}

static void deal(struct phrase_sort *sort)
{
    const struct dictionary *dictionary = sort->dictionary;
    uint64_t *places = sort->ends;
    for (uint64_t phrase = sort->first; phrase < dictionary->count; phrase++)
        places[sort->order[phrase] >> (64 - BUCKET_BITS)]++;
    for (uint64_t bucket = 0, total = 0; bucket < BUCKETS; bucket++) {
        total += places[bucket];
        places[bucket] = total - places[bucket];
    }
    for (uint64_t phrase = sort->first; phrase < dictionary->count; phrase++) {
        uint64_t key = sort->order[phrase], start = dictionary->phrases[phrase].start;
        sort->keyed[places[key >> (64 - BUCKET_BITS)]++] =
            (struct keyed_suffix){key, keyed_tag(start, 0, 0)};
        if (sort->blocks[start / BLOCK] == 0)
            sort->blocks[start / BLOCK] = phrase;
    }
}

static void name_phrases(const struct phrase_sort *sort, uint64_t first, uint64_t end)
{
    const struct phrase *phrases = sort->dictionary->phrases;
    uint64_t *order = sort->order + sort->first;
    for (uint64_t i = first; i < end; i++)
        order[i] = sort->blocks[keyed_start(sort->keyed[i]) / BLOCK];
    for (uint64_t i = first; i < end; i++) {
        if (i + AHEAD < end)
            __builtin_prefetch(&phrases[order[i + AHEAD]]);
        while (phrases[order[i]].start < keyed_start(sort->keyed[i]))
            order[i]++;
    }
}

// A comparison ends within a phrase, so the work needs no bound.
static void sort_buckets(void *context, const struct member *member)
{
    struct phrase_sort *sort = context;
    struct key_sorter sorter = {.bytes = sort->dictionary->bytes,
                                .size = dictionary_sorted_size(sort->dictionary),
                                .allowance = UINT64_MAX};
    bool ok = key_sorter_open(&sorter, sort->dictionary->count / member->count + 1, member->error);
    for (uint64_t bucket; ok && (bucket = sort->claimed++) < BUCKETS;) {
        uint64_t first = bucket > 0 ? sort->ends[bucket - 1] : 0, end = sort->ends[bucket];
        ok = first == end || (key_sort(&sorter, sort->keyed + first, (size_t)(end - first)) &&
                              member_advance(member, 0));
        name_phrases(sort, first, end);
    }
    memory_free(sorter.spare);
}

uint64_t *phrase_order(const struct dictionary *dictionary, struct team *team)
{
    struct phrase_sort sort = {dictionary, .first = dictionary->collection ? 1 : 2};
    unsigned members = team_members(team, dictionary->count);
    key_code_fit(&sort.code, dictionary->bytes, dictionary->size);
    bool ok = MEMORY_NEW(sort.order, dictionary->count, team->error) &&
              MEMORY_NEW(sort.keyed, dictionary->count, team->error) &&
              MEMORY_NEW(sort.blocks, dictionary->size / BLOCK + 1, team->error) &&
              team_run(team, members, find_keys, &sort);
    if (ok) {
        deal(&sort);
        sort.order[1] = 1;
        ok = team_run(team, members, sort_buckets, &sort);
    }
    memory_free(sort.keyed, sort.blocks);
    if (!ok)
        memory_free(sort.order);
    return ok ? sort.order : NULL;
}
