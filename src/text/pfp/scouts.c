// Whether a string is a trigger depends on its bytes alone, so a search can start anywhere.
//
// Where a text repeats, a phrase is mostly followed by the same phrase as last time, or else by the
// other one that did. A comparison then takes the place of the search for a trigger and of the
// look-up in the dictionary.
#include "text/pfp/pfp.h"

enum { BATCH = 32 };

size_t scout_copies(const struct candidate *phrase, size_t size)
{
    size_t period = phrase->size - phrase->tail;
    return 1 + (period_end(phrase->bytes, period, phrase->size, size) - phrase->size) / period;
}

struct trail {
    struct scout *scout;
    const struct dictionary *dictionary;
    const struct triggers *triggers;
    const uint8_t *last, *end;
    struct candidate next; // its `bytes`, `front` and `outer`
    size_t searched;
};

static bool find_trigger(const struct trail *trail, const uint8_t *bytes, size_t searched,
                         size_t size, struct trigger *trigger)
{
    const struct dictionary *dictionary = trail->dictionary;
    return dictionary->width > 1
               ? trigger_find_letter(dictionary->width, bytes, searched, size, trigger)
               : trigger_find(trail->triggers, dictionary->collection, bytes, searched, size,
                              trigger);
}

// Lists the next phrase, and moves past it and any further copies in the part.
static void pass(struct trail *trail, size_t size, uint16_t tail, uint64_t number)
{
    struct scout *scout = trail->scout;
    struct candidate *phrase = &scout->found[scout->count++];
    *phrase = trail->next;
    phrase->size = size;
    phrase->tail = tail;
    phrase->number = number;
    phrase->ends_string = dictionary_is_marker(trail->dictionary, phrase->bytes + size - 1);
    size_t copies = 1;
    if (UNLIKELY(scout->count > 1 && phrase[-1].size == size) && !phrase[-1].outer &&
        !phrase->ends_string && memcmp(phrase[-1].bytes, phrase->bytes, size) == 0)
        copies =
            scout_copies(phrase, (size_t)min_u64((size_t)(trail->end - phrase->bytes),
                                                 (size_t)(trail->last - phrase->bytes) + size));
    trail->next =
        (struct candidate){.bytes = phrase->bytes + copies * (size - tail), .front = tail};
    trail->searched = tail;
}

static bool pass_guess(struct trail *trail, uint64_t guess)
{
    const struct dictionary *dictionary = trail->dictionary;
    size_t size = phrase_size(dictionary, guess);
    if (size <= trail->searched || size > (size_t)(trail->end - trail->next.bytes) ||
        memcmp(trail->next.bytes, phrase_bytes(dictionary, guess), size) != 0)
        return false;
    pass(trail, size, dictionary->phrases[guess].tail, guess);
    return true;
}

// Searches for up to so many phrases, and looks them up together. False if it finds none.
static bool pass_search(struct trail *trail, size_t wanted)
{
    struct scout *scout = trail->scout;
    uint64_t first = scout->count;
    for (struct trigger tail; scout->count - first < wanted && trail->next.bytes <= trail->last &&
                              find_trigger(trail, trail->next.bytes, trail->searched,
                                           (size_t)(trail->end - trail->next.bytes), &tail);)
        pass(trail, tail.end, tail.size, NEW_PHRASE);
    dictionary_look_up(trail->dictionary, scout->found + first, (size_t)(scout->count - first));
    return scout->count > first;
}

bool scout_part(struct scout *scout, const struct dictionary *dictionary,
                const struct triggers *triggers, struct uncut uncut, size_t after, size_t last,
                struct error *error)
{
    struct trail trail = {scout,
                          dictionary,
                          triggers,
                          uncut.bytes + last,
                          uncut.bytes + uncut.size,
                          {.bytes = uncut.bytes,
                           .front = uncut.front,
                           .outer = !dictionary->collection && dictionary->size == 0},
                          uncut.searched};
    // After a phrase that is not known, the guess is the empty one, which never fits.
    static const struct phrase unknown = {0};
    const struct phrase *before = &dictionary->phrases[uncut.previous];
    scout->count = 0;
    if (after > 0) {
        struct trigger front;
        size_t end =
            (size_t)min_u64(uncut.size, last + max_u64(triggers->long_window, dictionary->width));
        if (!find_trigger(&trail, uncut.bytes + after, dictionary->width, end - after, &front))
            return true;
        trail.next = (struct candidate){.bytes = uncut.bytes + after + front.end - front.size,
                                        .front = front.size};
        trail.searched = front.size;
        before = &unknown;
    }
    // The longer the guesses have failed, the more phrases it searches for at once.
    for (size_t misses = 0; trail.next.bytes <= trail.last;) {
        if (UNLIKELY(scout->count + BATCH > scout->capacity) &&
            !MEMORY_GROW(scout->found, scout->capacity, scout->count + BATCH, error))
            return false;
        bool is_foreseen = pass_guess(&trail, before->successor);
        if (is_foreseen || pass_guess(&trail, before->runner_up))
            misses = 0;
        else if (!pass_search(&trail, (size_t)min_u64(1 + misses++ / 2, BATCH)))
            break;
        struct candidate *phrase = &scout->found[scout->count - 1];
        phrase->is_foreseen = is_foreseen;
        if (phrase->ends_string)
            before = &dictionary->phrases[STRING_END];
        else
            before = phrase->number == NEW_PHRASE ? &unknown : &dictionary->phrases[phrase->number];
    }
    return true;
}
