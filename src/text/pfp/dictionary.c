// Stores each distinct phrase once.
#include "text/pfp/dictionary.h"

#include <xxhash.h>

#include "base/memory.h"
#include "base/symbols.h"
#include "text/pfp/triggers.h"

// A slot is zero, or holds a phrase's number under the top bits of its hash. There are fewer
// phrases than symbols.
enum { NUMBER_BITS = 48, FIRST_SLOTS = 16, BATCH = 32 };

bool dictionary_init(struct dictionary *dictionary, bool collection, unsigned width,
                     struct error *error)
{
    *dictionary = (struct dictionary){.collection = collection,
                                      .width = width,
                                      .count = 1,
                                      .phrase_capacity = 2,
                                      .slot_count = FIRST_SLOTS};
    dictionary->phrases = memory_new(dictionary->phrase_capacity, sizeof(struct phrase), error);
    return dictionary->phrases != NULL &&
           MEMORY_NEW(dictionary->slots, dictionary->slot_count, error);
}

static uint64_t slot_value(uint64_t hash, uint64_t number)
{
    return (hash & ~low_mask(NUMBER_BITS)) | number;
}

// From `*at` on, the first slot that is free or has the hash's top bits.
static uint64_t *probe(const struct dictionary *dictionary, uint64_t hash, uint64_t *at)
{
    for (;;) {
        uint64_t *slot = &dictionary->slots[(*at)++ & (dictionary->slot_count - 1)];
        if (*slot == 0 || (*slot ^ hash) >> NUMBER_BITS == 0)
            return slot;
    }
}

// The slot that holds the phrase, or the free one where it belongs.
static uint64_t *find_slot(const struct dictionary *dictionary, const struct candidate *candidate)
{
    for (uint64_t at = candidate->hash;;) {
        uint64_t *slot = probe(dictionary, candidate->hash, &at);
        uint64_t number = *slot & low_mask(NUMBER_BITS);
        if (*slot == 0 ||
            (phrase_size(dictionary, number) == candidate->size &&
             memcmp(phrase_bytes(dictionary, number), candidate->bytes, candidate->size) == 0))
            return slot;
    }
}

static void hash_all(const struct dictionary *dictionary, struct candidate *candidates,
                     size_t count)
{
    for (size_t i = 0; i < count; i++) {
        candidates[i].hash = XXH3_64bits(candidates[i].bytes, candidates[i].size);
        __builtin_prefetch(&dictionary->slots[candidates[i].hash & (dictionary->slot_count - 1)]);
    }
}

static const struct phrase *likely_phrase(const struct dictionary *dictionary, uint64_t hash)
{
    return &dictionary
                ->phrases[*probe(dictionary, hash, &(uint64_t){hash}) & low_mask(NUMBER_BITS)];
}

void dictionary_look_up(const struct dictionary *dictionary, struct candidate *candidates,
                        size_t count)
{
    hash_all(dictionary, candidates, count);
    if (dictionary->size == 0)
        return;
    for (size_t i = 0; count > 1 && i < count; i++)
        __builtin_prefetch(likely_phrase(dictionary, candidates[i].hash));
    for (size_t i = 0; count > 1 && i < count; i++)
        __builtin_prefetch(dictionary->bytes +
                           likely_phrase(dictionary, candidates[i].hash)->start);
    for (size_t i = 0; i < count; i++) {
        uint64_t slot = *find_slot(dictionary, &candidates[i]);
        candidates[i].number = slot != 0 ? slot & low_mask(NUMBER_BITS) : NEW_PHRASE;
    }
}

static bool grow_table(struct dictionary *dictionary, struct error *error)
{
    memory_free(dictionary->slots);
    dictionary->slot_count *= 2;
    if (!MEMORY_NEW(dictionary->slots, dictionary->slot_count, error))
        return false;
    struct candidate batch[BATCH];
    for (uint64_t first = dictionary->collection ? 1 : 2; first < dictionary->count;
         first += BATCH) {
        size_t count = (size_t)min_u64(BATCH, dictionary->count - first);
        for (size_t i = 0; i < count; i++)
            batch[i] = (struct candidate){.bytes = phrase_bytes(dictionary, first + i),
                                          .size = phrase_size(dictionary, first + i)};
        hash_all(dictionary, batch, count);
        for (size_t i = 0; i < count; i++)
            *find_slot(dictionary, &batch[i]) = slot_value(batch[i].hash, first + i);
    }
    return true;
}

static bool append(struct dictionary *dictionary, const struct candidate *candidate,
                   struct error *error)
{
    if (!MEMORY_GROW(dictionary->bytes, dictionary->byte_capacity,
                     dictionary->size + candidate->size, error) ||
        !MEMORY_GROW(dictionary->phrases, dictionary->phrase_capacity, dictionary->count + 2,
                     error))
        return false;
    struct phrase *phrases = dictionary->phrases;
    memcpy(dictionary->bytes + dictionary->size, candidate->bytes, candidate->size);
    phrases[dictionary->count++] = (struct phrase){
        .start = dictionary->size, .front = candidate->front, .tail = candidate->tail};
    dictionary->size += candidate->size;
    dictionary->long_size += candidate->size > LONG_PHRASE ? candidate->size : 0;
    phrases[dictionary->count] = (struct phrase){.start = dictionary->size};
    return true;
}

bool dictionary_add(struct dictionary *dictionary, struct candidate *candidate, struct error *error)
{
    candidate->number = dictionary->count;
    if (candidate->outer)
        return append(dictionary, candidate, error);
    if (4 * dictionary->count > 3 * dictionary->slot_count && !grow_table(dictionary, error))
        return false;
    uint64_t *slot = find_slot(dictionary, candidate);
    if (*slot != 0) {
        candidate->number = *slot & low_mask(NUMBER_BITS);
        return true;
    }
    *slot = slot_value(candidate->hash, candidate->number);
    return append(dictionary, candidate, error);
}

// The phrases from `first` to `end` are turned round together, in room that is large enough.
static bool mirror_batch(struct dictionary *dictionary, uint64_t first, uint64_t end, uint8_t *room,
                         uint64_t *mirrors, struct error *error)
{
    const uint64_t top = dictionary->phrases[end].start;
    reverse_complement(room, phrase_bytes(dictionary, first),
                       top - dictionary->phrases[first].start);
    struct candidate batch[BATCH];
    for (uint64_t i = first; i < end; i++)
        batch[i - first] = (struct candidate){.bytes = room + (top - phrase_end(dictionary, i)),
                                              .size = phrase_size(dictionary, i),
                                              .front = dictionary->phrases[i].tail,
                                              .tail = dictionary->phrases[i].front};
    hash_all(dictionary, batch, (size_t)(end - first));
    for (uint64_t i = first; i < end; i++) {
        if (!dictionary_add(dictionary, &batch[i - first], error))
            return false;
        mirrors[mirrors[i] = batch[i - first].number] = i;
    }
    return true;
}

uint64_t *dictionary_mirror(struct dictionary *dictionary, struct error *error)
{
    const uint64_t count = dictionary->count;
    uint64_t *mirrors = memory_new(2 * count, sizeof *mirrors, error), largest = 0;
    const struct phrase *phrases = dictionary->phrases;
    for (uint64_t first = 1; first < count; first += BATCH)
        largest =
            max_u64(largest, phrases[min_u64(first + BATCH, count)].start - phrases[first].start);
    uint8_t *room = memory_new(largest, 1, error);
    bool ok = mirrors != NULL && room != NULL;
    for (uint64_t first = 1; ok && first < count; first += BATCH)
        ok = mirror_batch(dictionary, first, min_u64(first + BATCH, count), room, mirrors, error);
    memory_free(room);
    if (!ok)
        memory_free(mirrors);
    return ok ? mirrors : NULL;
}

void dictionary_seal(struct dictionary *dictionary)
{
    memory_free(dictionary->slots);
    dictionary->slots = NULL;
    dictionary->slot_count = 0;
}

void dictionary_reverse(struct dictionary *dictionary)
{
    struct phrase *phrases = dictionary->phrases;
    symbols_reverse(dictionary->bytes, dictionary->bytes + dictionary->size, 1);
    for (uint64_t i = 1; i < dictionary->count; i++)
        phrases[i] = (struct phrase){.start = dictionary->size - phrase_end(dictionary, i),
                                     .front = phrases[i].tail,
                                     .tail = phrases[i].front};
    for (uint64_t i = 1, j = dictionary->count - 1; i < j; i++, j--) {
        struct phrase phrase = phrases[i];
        phrases[i] = phrases[j];
        phrases[j] = phrase;
    }
}

void dictionary_free(struct dictionary *dictionary)
{
    memory_free(dictionary->bytes, dictionary->phrases, dictionary->slots);
    *dictionary = (struct dictionary){0};
}
