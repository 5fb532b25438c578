// Two suffixes that lead families differ within their phrases. So each half has its own in their
// true order, and a comparison between the halves reads no more than a phrase.
#include "text/halves.h"

#include "base/symbols.h"

enum { AHEAD = 32 };

// Merging may compare each suffix up to its phrase's end. Where the phrase that a byte lies in is
// longer than this on average, that can cost more than the second thread saves.
enum { LONGEST_MEAN_PHRASE = 256 };

bool halves_open(struct halves *halves, const struct dictionary *dictionary, uint64_t most,
                 uint64_t narrow_bound, struct error *error)
{
    uint64_t middle = 0;
    double squares = 0;
    for (uint64_t phrase = 1; phrase < dictionary->count; phrase++) {
        size_t size = phrase_size(dictionary, phrase);
        halves->longest_phrase = (size_t)max_u64(halves->longest_phrase, size);
        squares += (double)size * (double)size;
        if (dictionary->phrases[phrase].start <= most)
            middle = dictionary->phrases[phrase].start;
    }
    if (squares > LONGEST_MEAN_PHRASE * (double)dictionary->size)
        middle = 0;
    // Leaving out a single text's terminator makes it sort first.
    uint64_t end = dictionary->size - !dictionary->collection;
    halves->bytes = dictionary->bytes;
    halves->half[LOWER].size = halves->half[UPPER].start = middle;
    halves->half[UPPER].size = end - middle;
    for (struct half *half = halves->half; half < halves->half + 2; half++)
        if (!numbers_new(&half->suffixes, half->size, half->size >= narrow_bound, error))
            return false;
    return true;
}

bool halves_sort(const struct halves *halves, unsigned which, struct error *error)
{
    const struct half *half = &halves->half[which];
    return suffix_sort_array(halves->bytes + half->start, half->size, half->suffixes.items,
                             half->suffixes.wide, error);
}

void halves_free(struct halves *halves)
{
    memory_free(halves->half[LOWER].suffixes.items);
    memory_free(halves->half[UPPER].suffixes.items);
}

// A suffix as its half was sorted by it: up to that half's end.
struct suffix {
    const uint8_t *bytes;
    size_t size;
};

static struct suffix suffix_at(const struct halves *halves, unsigned which, uint64_t rank)
{
    const struct half *half = &halves->half[which];
    uint64_t offset = numbers_get(half->suffixes, rank);
    return (struct suffix){halves->bytes + half->start + offset, (size_t)(half->size - offset)};
}

static bool precedes(struct suffix a, struct suffix b)
{
    return symbols_compare_bytes(a.bytes, a.size, b.bytes, b.size) < 0;
}

// Each half goes on by a share, and the one that gets further is then taken back to the other.
struct ranks halves_advance(const struct halves *halves, struct ranks from, uint64_t share)
{
    struct ranks to;
    bool ended[2];
    for (unsigned which = LOWER; which <= UPPER; which++) {
        to.of[which] = min_u64(from.of[which] + share, halves->half[which].size);
        ended[which] = to.of[which] == halves->half[which].size;
    }
    if (ended[LOWER] && ended[UPPER])
        return to;
    unsigned further = ended[LOWER] || ended[UPPER]
                           ? ended[UPPER]
                           : precedes(suffix_at(halves, LOWER, to.of[LOWER]),
                                      suffix_at(halves, UPPER, to.of[UPPER]));
    struct suffix bound = suffix_at(halves, !further, to.of[!further]);
    for (uint64_t low = from.of[further]; low < to.of[further];) {
        uint64_t middle = (low + to.of[further]) / 2;
        if (precedes(suffix_at(halves, further, middle), bound))
            low = middle + 1;
        else
            to.of[further] = middle;
    }
    return to;
}

void halves_give_back(const struct halves *halves, struct ranks done)
{
    for (unsigned which = LOWER; which <= UPPER; which++)
        memory_give_back(halves->half[which].suffixes.items,
                         numbers_at(halves->half[which].suffixes, done.of[which]));
}

// Has some of a half's leads ready, unless it has no more. It requests their bytes from memory.
static struct leads *ready_leads(const struct halves *halves, const struct families *families,
                                 struct lead_reader *reader, unsigned which)
{
    struct leads *leads = &reader->ready[which];
    if (leads->taken < leads->count)
        return leads;
    const struct half half = halves->half[which];
    uint64_t rank = reader->next.of[which];
    size_t count = 0;
    for (uint64_t end = reader->end.of[which]; rank < end && count < LEADS_AT_ONCE; rank++) {
        if (rank + AHEAD < end)
            __builtin_prefetch(
                &families->marks[(half.start + numbers_get(half.suffixes, rank + AHEAD)) / 64]);
        leads->starts[count] = half.start + numbers_get(half.suffixes, rank);
        count += families_leads(families, leads->starts[count]);
    }
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(halves->bytes + leads->starts[i] - 1);
        __builtin_prefetch(halves->bytes + leads->starts[i] + 31);
    }
    reader->next.of[which] = rank;
    leads->taken = 0;
    leads->count = count;
    return leads;
}

// Goes on until one list is used up, or `room` is filled.
static size_t merge(const struct halves *halves, struct leads *lower, struct leads *upper,
                    uint64_t *starts, size_t room)
{
    const uint64_t end = halves_size(halves);
    size_t i = lower->taken;
    size_t j = upper->taken;
    size_t count = 0;
    while (count < room && i < lower->count && j < upper->count) {
        uint64_t a = lower->starts[i];
        uint64_t b = upper->starts[j];
        // If they are equal that far, b has reached the terminator.
        bool a_first = memcmp(halves->bytes + a, halves->bytes + b,
                              (size_t)min_u64(halves->longest_phrase, end - b)) < 0;
        starts[count++] = b - ((b - a) & -(uint64_t)a_first);
        i += a_first;
        j += !a_first;
    }
    lower->taken = i;
    upper->taken = j;
    return count;
}

size_t halves_read_leads(const struct halves *halves, const struct families *families,
                         struct lead_reader *reader, uint64_t *starts)
{
    for (size_t count = 0;;) {
        struct leads *lower = ready_leads(halves, families, reader, LOWER);
        struct leads *upper = ready_leads(halves, families, reader, UPPER);
        if (lower->count == 0 || upper->count == 0) {
            struct leads *rest = lower->count > 0 ? lower : upper;
            for (; count < LEADS_AT_ONCE && rest->taken < rest->count; count++)
                starts[count] = rest->starts[rest->taken++];
            return count;
        }
        count += merge(halves, lower, upper, starts + count, LEADS_AT_ONCE - count);
        if (count == LEADS_AT_ONCE)
            return count;
    }
}
