// A radix sort. The keys' highest digit deals the records into buckets that fit a cache, each
// thread dealing a share. Then the threads take the buckets, and sort each from the lowest digit
// up.
#include "base/record_sort.h"

enum { MOST_DIGIT_BITS = 11, MOST_DIGITS = 1 << MOST_DIGIT_BITS, BUCKET_BITS = 12 };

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

static void deal(const uint8_t *from, size_t count, size_t size, struct digit digit, size_t *places,
                 uint8_t *to)
{
    for (const uint8_t *end = from + count * size; from < end; from += size)
        record_copy(to + places[digit_of(from, digit)]++ * size, from, size);
}

static void count_share(void *context, const struct member *member)
{
    const struct radix_sort *sort = context;
    struct share share = member_share(member, sort->records->count);
    count_digits(record_at(sort->records, share.first), (size_t)(share.end - share.first),
                 sort->records->size, sort->highest, sort->places[member->number]);
}

static void deal_share(void *context, const struct member *member)
{
    const struct radix_sort *sort = context;
    struct share share = member_share(member, sort->records->count);
    deal(record_at(sort->records, share.first), (size_t)(share.end - share.first),
         sort->records->size, sort->highest, sort->places[member->number], sort->spare);
}

// From the spare room back into the records.
static void sort_bucket(const struct radix_sort *sort, size_t first, size_t count)
{
    size_t size = sort->records->size;
    uint8_t *home = record_at(sort->records, first);
    uint8_t *from = sort->spare + first * size;
    uint8_t *to = home;
    unsigned most_bits = (unsigned)min_u64(MOST_DIGIT_BITS, bits_for(count) + 1);
    for (struct digit digit = {sort->highest.key, 0, 0};
         count > 1 && digit.shift < sort->highest.shift; digit.shift += digit.bits) {
        unsigned left = sort->highest.shift - digit.shift;
        digit.bits = (unsigned)divide_up(left, divide_up(left, most_bits));
        size_t places[1][MOST_DIGITS];
        count_digits(from, count, size, digit, places[0]);
        find_places(places, 1, digit.bits);
        deal(from, count, size, digit, places[0], to);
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
    sort.places = memory_new(members, sizeof *sort.places, team->error);
    bool ok = sort.places != NULL && records_allocate(&spare, records->count, team->error) &&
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
