// A radix sort. The keys' highest digit deals the records into buckets that fit a cache, each
// thread dealing a share. Then the threads take the buckets, and sort each from the lowest digit
// up.
#include "base/records.h"
#include "base/threads.h"

enum { MOST_DIGIT_BITS = 11, MOST_DIGITS = 1 << MOST_DIGIT_BITS, BUCKET_BITS = 11 };

enum { MOST_SET_WORDS = 1 << 12, WORDS_PER_RECORD = 4 };

struct digit {
    struct field key;
    unsigned shift, bits;
};

struct radix_sort {
    struct records *records;
    uint8_t *spare;
    struct digit highest;
    size_t (*places)[MOST_DIGITS]; // of each member in each bucket; after dealing, their ends
    shared_word claimed;
};

SPECIALIZED size_t digit_of(const uint8_t *record, struct digit digit)
{
    return (size_t)(field_get(record, digit.key) >> digit.shift) & (((size_t)1 << digit.bits) - 1);
}

static void count_digits(const uint8_t *from, size_t count, size_t size, struct digit digit,
                         size_t *counts)
{
    memset(counts, 0, sizeof *counts << digit.bits);
    for (const uint8_t *end = from + count * size; from < end; from += size)
        counts[digit_of(from, digit)]++;
}

// Turns the counts of each member into its first places.
static void find_places(size_t (*counts)[MOST_DIGITS], unsigned members, unsigned bits)
{
    for (size_t digit = 0, total = 0; digit < (size_t)1 << bits; digit++) {
        for (unsigned member = 0; member < members; member++) {
            total += counts[member][digit];
            counts[member][digit] = total - counts[member][digit];
        }
    }
}

// Dealing into memory that is not `cached` requests each bucket's next line.
SPECIALIZED void deal(const uint8_t *from, size_t count, size_t size, struct digit digit,
                      size_t *places, uint8_t *to, bool cached)
{
    for (const uint8_t *end = from + count * size; from < end; from += size) {
        uint8_t *place = to + places[digit_of(from, digit)]++ * size;
        if (!cached)
            __builtin_prefetch(place + 64, 1);
        record_copy(place, from, size);
    }
}

static void count_share(void *context, const struct member *member)
{
    const struct radix_sort *sort = context;
    struct range share = member_share(member, sort->records->count);
    count_digits(record_at(sort->records, share.first), (size_t)(share.end - share.first),
                 sort->records->size, sort->highest, sort->places[member->number]);
}

static void deal_share(void *context, const struct member *member)
{
    const struct radix_sort *sort = context;
    struct range share = member_share(member, sort->records->count);
    deal(record_at(sort->records, share.first), (size_t)(share.end - share.first),
         sort->records->size, sort->highest, sort->places[member->number], sort->spare, false);
}

// Where a bucket's keys are distinct and dense, as times are, a record's place is the number of
// smaller keys in a set of bits. That takes one pass instead of two. False if they are not.
BITWISE static bool place_by_rank(const uint8_t *from, size_t count, size_t size, struct digit rest,
                                  uint8_t *to)
{
    uint64_t words = (low_mask(rest.bits) >> 6) + 1;
    if (words > min_u64(MOST_SET_WORDS, WORDS_PER_RECORD * count) || count > UINT16_MAX)
        return false;
    uint64_t set[MOST_SET_WORDS];
    uint16_t before[MOST_SET_WORDS];
    memset(set, 0, (size_t)words * sizeof *set);
    for (size_t i = 0; i < count; i++) {
        size_t key = digit_of(from + i * size, rest);
        set[key / 64] |= UINT64_C(1) << key % 64;
    }
    size_t distinct = 0;
    for (size_t word = 0; word < words; word++) {
        before[word] = (uint16_t)distinct;
        distinct += (size_t)__builtin_popcountll(set[word]);
    }
    for (size_t i = 0; distinct == count && i < count; i++) {
        size_t key = digit_of(from + i * size, rest);
        uint64_t smaller = set[key / 64] & low_mask(key % 64);
        record_copy(to + (before[key / 64] + (size_t)__builtin_popcountll(smaller)) * size,
                    from + i * size, size);
    }
    return distinct == count;
}

// From the spare room back into the records.
static void sort_bucket(const struct radix_sort *sort, size_t first, size_t count)
{
    size_t size = sort->records->size;
    uint8_t *home = record_at(sort->records, first);
    uint8_t *from = sort->spare + first * size;
    uint8_t *to = home;
    for (size_t at = 0; at < min_u64(count, 4 << BUCKET_BITS) * size; at += 64)
        __builtin_prefetch(home + at, 1);
    if (place_by_rank(from, count, size, (struct digit){sort->highest.key, 0, sort->highest.shift},
                      home))
        return;
    unsigned most_bits = (unsigned)min_u64(MOST_DIGIT_BITS, bits_for(count) + 1);
    for (struct digit digit = {sort->highest.key, 0, 0};
         count > 1 && digit.shift < sort->highest.shift; digit.shift += digit.bits) {
        unsigned left = sort->highest.shift - digit.shift;
        digit.bits = (unsigned)divide_up(left, divide_up(left, most_bits));
        size_t places[1][MOST_DIGITS];
        count_digits(from, count, size, digit, places[0]);
        find_places(places, 1, digit.bits);
        deal(from, count, size, digit, places[0], to, true);
        uint8_t *sorted = to;
        to = from;
        from = sorted;
    }
    if (from != home)
        memcpy(home, from, count * size);
}

static void sort_buckets(void *context, const struct member *member)
{
    struct radix_sort *sort = context;
    const size_t *ends = sort->places[member->count - 1];
    for (uint64_t bucket; (bucket = sort->claimed++) < UINT64_C(1) << sort->highest.bits;) {
        size_t first = bucket > 0 ? ends[bucket - 1] : 0;
        sort_bucket(sort, first, ends[bucket] - first);
        if (!member_advance(member, 0))
            return;
    }
}

static inline bool all_keys_fit(const struct records *records, struct field key, uint64_t largest)
{
    uint64_t i = 0;
    while (i < records->count && records_get(records, i, key) <= largest)
        i++;
    return i == records->count;
}

bool records_sort(struct records *records, struct field key, uint64_t largest, struct team *team)
{
    assert(all_keys_fit(records, key, largest));
    if (records->count < 2)
        return true;
    unsigned bits = (unsigned)min_u64(bits_for(records->count >> BUCKET_BITS),
                                      min_u64(bits_for(largest), MOST_DIGIT_BITS));
    struct radix_sort sort = {.records = records, .highest = {key, bits_for(largest) - bits, bits}};
    unsigned members = team_members(team, records->count);
    struct records spare = {.size = records->size};
    bool ok = MEMORY_NEW(sort.places, members, team->error) &&
              records_allocate(&spare, records->count, team->error) &&
              team_run(team, members, count_share, &sort);
    if (ok) {
        sort.spare = spare.bytes;
        find_places(sort.places, members, bits);
        ok = team_run(team, members, deal_share, &sort) &&
             team_run(team, members, sort_buckets, &sort);
    }
    memory_free(sort.places);
    records_free(&spare);
    return ok;
}

bool records_sort_alone(struct records *records, struct field key, uint64_t largest,
                        struct stage stage)
{
    return records_sort(
        records, key, largest,
        &(struct team){1, .progress = stage_progress(&stage), .error = stage.error});
}
