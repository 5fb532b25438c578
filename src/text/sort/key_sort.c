// A range is sorted by the highest bits in which its keys differ. That leaves clusters, whose keys
// agree in those bits. A cluster needs more sorting only if two neighbours in it conflict: they may
// not add to the same run. Where whole keys are equal, the bytes give new ones.
#include "text/sort/key_sort.h"

#include "base/symbols.h"

// Up to FEW suffixes are sorted by insertion. A range of up to CACHED fits the cache twice.
enum { FEW = 20, CACHED = 1 << 15 };

enum { AHEAD = 8, WORK_PER_NEW_KEY = 24, BYTES_PER_WORK = 8 };

// A key that a pivot gives has the bytes shared with it, and then the next NEXT_BYTES.
enum { NEXT_BYTES = 3, NEXT_BITS = 8 * NEXT_BYTES };
#define PIVOT_KEY (UINT64_C(1) << 63)

struct keyed_range {
    struct keyed_suffix *first;
    size_t count;
    uint64_t depth; // its suffixes share so many bytes
    bool by_pivot;  // its keys are from a pivot, and count from that depth
};

static bool sort_range(struct key_sorter *sorter, struct keyed_range range);

void key_code_fit(struct key_code *code, const uint8_t *bytes, uint64_t size)
{
    enum { BYTES = 256, SAMPLES = 1 << 16 };
    uint64_t counts[BYTES] = {0}, total = 0;
    for (uint64_t at = 0, step = size / SAMPLES | 1; at < size; at += step, total++)
        counts[bytes[at]]++;
    uint64_t shared = (1 << KEY_WIDTH_BITS) - BYTES, start = 0;
    for (size_t byte = 0; byte < BYTES; byte++) {
        code->start[byte] = start << (64 - KEY_WIDTH_BITS);
        code->width[byte] = counts[byte] > 0 ? 1 + (uint32_t)(counts[byte] * shared / total) : 1;
        start += code->width[byte];
    }
}

bool key_sorter_open(struct key_sorter *sorter, uint64_t most, struct error *error)
{
    sorter->spare_count = (size_t)min_u64(most, CACHED);
    return MEMORY_NEW(sorter->spare, sorter->spare_count, error);
}

SPECIALIZED bool conflict(struct keyed_suffix a, struct keyed_suffix b)
{
    return (int)(keyed_byte(a) != keyed_byte(b)) | (int)(keyed_length(a) == 0) |
           (int)(keyed_length(b) == 0);
}

// Below the pivot, a suffix is the greater the more it shares with it, and above it the smaller.
static uint64_t pivot_key(const struct key_sorter *sorter, uint64_t at, uint64_t pivot,
                          uint64_t shared)
{
    const uint8_t *bytes = sorter->bytes;
    uint64_t next = 0;
    at += shared;
    pivot += shared;
    for (uint64_t i = at; i < at + NEXT_BYTES; i++)
        next = next << 8 | (i < sorter->size ? bytes[i] : 0);
    bool below = at == sorter->size || (pivot < sorter->size && bytes[at] < bytes[pivot]);
    return (below ? shared << NEXT_BITS : ~shared << NEXT_BITS) | next;
}

static uint64_t pivot_shared(uint64_t key)
{
    return (key < PIVOT_KEY ? key : ~key) >> NEXT_BITS;
}

// Compares each suffix with one of them, as quicksort does, and keeps how far they agree. So no
// byte is compared twice, but for a few. The pivot is as good as random, which bounds the rounds.
static bool sort_by_pivot(struct key_sorter *sorter, struct keyed_range range)
{
    struct keyed_suffix *first = range.first;
    range.depth += range.by_pivot ? pivot_shared(first->key) : 0;
    range.by_pivot = true;
    const uint8_t *bytes = sorter->bytes + range.depth;
    uint64_t random = sorter->allowance * MIXER >> 24;
    uint64_t pivot = keyed_start(first[random % range.count]);
    __builtin_prefetch(bytes + pivot);
    for (size_t i = 0; i < min_u64(range.count, AHEAD); i++)
        __builtin_prefetch(bytes + keyed_start(first[i]));
    for (size_t i = 0; i < range.count; i++) {
        if (i + AHEAD < range.count)
            __builtin_prefetch(bytes + keyed_start(first[i + AHEAD]));
        uint64_t start = keyed_start(first[i]);
        first[i].key = PIVOT_KEY;
        if (start == pivot)
            continue;
        uint64_t shared = symbols_shared_bytes(bytes + start, bytes + pivot,
                                               sorter->size - range.depth - max_u64(start, pivot));
        uint64_t work = WORK_PER_NEW_KEY + shared / BYTES_PER_WORK;
        if (work > sorter->allowance)
            return false;
        sorter->allowance -= work;
        first[i].key = pivot_key(sorter, start + range.depth, pivot + range.depth, shared);
    }
    return sort_range(sorter, range);
}

static void insert_each(struct keyed_suffix *first, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        struct keyed_suffix suffix = first[i];
        size_t at = i;
        for (; at > 0 && first[at - 1].key > suffix.key; at--)
            first[at] = first[at - 1];
        first[at] = suffix;
    }
}

// By two digits of `bits` each, of what is left of (key - least) >> shift.
static void sort_digits(struct key_sorter *sorter, struct keyed_range range, uint64_t least,
                        unsigned shift, unsigned bits)
{
    uint32_t *low = sorter->places[0], *high = sorter->places[1];
    struct keyed_suffix *first = range.first, *spare = sorter->spare;
    const uint64_t mask = low_mask(bits);
    memset(low, 0, sizeof *low << bits);
    memset(high, 0, sizeof *high << bits);
    for (size_t i = 0; i < range.count; i++) {
        uint64_t digits = (first[i].key - least) >> shift;
        low[digits & mask]++;
        high[digits >> bits]++;
    }
    for (uint32_t digit = 0, lows = 0, highs = 0; digit <= mask; digit++) {
        lows += low[digit];
        low[digit] = lows - low[digit];
        highs += high[digit];
        high[digit] = highs - high[digit];
    }
    for (size_t i = 0; i < range.count; i++)
        spare[low[(first[i].key - least) >> shift & mask]++] = first[i];
    for (size_t i = 0; i < range.count; i++)
        first[high[(spare[i].key - least) >> shift >> bits]++] = spare[i];
}

// The range is sorted by (key - least) >> shift.
static bool sort_clusters(struct key_sorter *sorter, struct keyed_range range, uint64_t least,
                          unsigned shift)
{
    struct keyed_suffix *first = range.first;
    for (size_t i = 1, done = 0; i < range.count; i++) {
        uint64_t digits = (first[i].key - least) >> shift;
        if (!UNLIKELY(((first[i - 1].key - least) >> shift == digits) &
                      conflict(first[i - 1], first[i])))
            continue;
        size_t start = i - 1;
        while (start > done && (first[start - 1].key - least) >> shift == digits)
            start--;
        while (i < range.count && (first[i].key - least) >> shift == digits)
            i++;
        done = i; // the keys before this get spoiled
        if (!sort_range(sorter, (struct keyed_range){first + start, i - start, range.depth,
                                                     range.by_pivot}))
            return false;
    }
    return true;
}

// Those up to the middle key go to the front. Every suffix is moved, so that no branch is missed.
static bool sort_parts(struct key_sorter *sorter, struct keyed_range range, uint64_t middle)
{
    struct keyed_suffix *first = range.first;
    size_t lower = 0;
    for (size_t i = 0; i < range.count; i++) {
        struct keyed_suffix suffix = first[i];
        first[i] = first[lower];
        first[lower] = suffix;
        lower += suffix.key <= middle;
    }
    return sort_range(sorter, (struct keyed_range){first, lower, range.depth, range.by_pivot}) &&
           sort_range(sorter, (struct keyed_range){first + lower, range.count - lower, range.depth,
                                                   range.by_pivot});
}

static bool sort_range(struct key_sorter *sorter, struct keyed_range range)
{
    if (range.count < 2)
        return true;
    uint64_t least = UINT64_MAX, greatest = 0;
    bool conflicts = false;
    for (size_t i = 0; i < range.count; i++) {
        least = min_u64(least, range.first[i].key);
        greatest = max_u64(greatest, range.first[i].key);
        conflicts |= conflict(range.first[0], range.first[i]);
    }
    if (!conflicts)
        return true;
    if (least == greatest)
        return sort_by_pivot(sorter, range);
    if (range.count > sorter->spare_count)
        return sort_parts(sorter, range, least + (greatest - least) / 2);
    unsigned shift = 0;
    if (range.count <= FEW) {
        insert_each(range.first, range.count);
    } else {
        unsigned bits = (unsigned)min_u64(bits_for(range.count), KEY_DIGIT_BITS);
        shift = (unsigned)max_u64(bits_for(greatest - least), 2 * (uint64_t)bits) - 2 * bits;
        sort_digits(sorter, range, least, shift, bits);
    }
    return sort_clusters(sorter, range, least, shift);
}

bool key_sort(struct key_sorter *sorter, struct keyed_suffix *suffixes, size_t count)
{
    return sort_range(sorter, (struct keyed_range){suffixes, count, 0, false});
}
