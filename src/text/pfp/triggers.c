// Finds short triggers by a hash, and long ones where a stretch has no short one.
#include "text/pfp/triggers.h"

#include "base/bits.h"
#include "base/symbols.h"
#include "input/text_sink.h"

// A text with no period has more distinct windows than they are long, so a wide window that is 4
// times the spacing leaves it several triggers.
struct triggers triggers_variant(struct triggers usual, unsigned number)
{
    if (number < 2)
        return (struct triggers){usual.window, (uint16_t)divide_up(usual.spacing, 1 + 3 * number),
                                 usual.long_window};
    unsigned window = 2U * usual.window << 2 * number;
    return (struct triggers){(uint16_t)window, (uint16_t)(window / 4), (uint16_t)(4 * window)};
}

size_t period_end(const uint8_t *bytes, size_t period, size_t from, size_t end)
{
    return from + (size_t)symbols_shared_bytes(bytes + from, bytes + from - period,
                                               end - min_u64(from, end));
}

static bool is_periodic(uint64_t window, unsigned size)
{
    for (unsigned period = 1; period <= size / 2; period++)
        if (window >> 8 * period == (window & low_mask(8 * (size - period))))
            return true;
    return false;
}

// The hash is a polynomial in the window's bytes, which each step moves on by one.
static bool find_rolling(const struct triggers *triggers, const uint8_t *phrase, size_t end,
                         size_t last, struct trigger *trigger)
{
    const uint16_t size = triggers->window;
    const uint64_t bound = UINT64_MAX / triggers->spacing;
    uint64_t hash = 0, power = 1;
    for (size_t at = end - size - 1; at < end - 1; at++, power *= MIXER)
        hash = hash * MIXER + phrase[at];
    for (; end <= last; end++) {
        hash = hash * MIXER + (phrase[end - 1] - phrase[end - 1 - size] * power);
        if (UNLIKELY((hash ^ hash >> 32) * MIXER <= bound)) {
            *trigger = (struct trigger){end, size};
            return true;
        }
    }
    return false;
}

// Both searches take the first trigger that ends after `searched` and not after `last`.
static bool find_short(const struct triggers *triggers, const uint8_t *phrase, size_t searched,
                       size_t last, struct trigger *trigger)
{
    uint16_t size = triggers->window;
    size_t first = (size_t)max_u64(searched, size) + 1;
    if (size > WORD_WINDOW)
        return first <= last && find_rolling(triggers, phrase, first, last, trigger);
    uint64_t mask = low_mask(8U * size);
    uint64_t bound = UINT64_MAX / triggers->spacing;
    for (size_t end = first; end <= last; end++) {
        uint64_t window = load_le(phrase + end - size, 8) & mask;
        if (UNLIKELY(window * MIXER <= bound) && !is_periodic(window, size)) {
            *trigger = (struct trigger){end, size};
            return true;
        }
    }
    return false;
}

// `last` is at most half a long window past `searched`, so every candidate contains the half
// window before `searched`, and has the same least period.
static bool find_long(const struct triggers *triggers, const uint8_t *phrase, size_t searched,
                      size_t last, struct trigger *trigger)
{
    uint16_t size = triggers->long_window;
    if (last <= size)
        return false;
    size_t half = searched - size / 2;
    size_t period = 1;
    for (size_t end; (end = period_end(phrase, period, half + period, searched)) < searched;) {
        // By Fine and Wilf, a period that fits beside this one before `end` breaks there too.
        size_t excluded = (size_t)max_u64(period, end - half - period);
        if (excluded >= size / 4)
            return false;
        period = excluded + 1;
    }

    size_t start = half;
    for (size_t rotation = half + 1; rotation < half + period; rotation++)
        if (memcmp(phrase + rotation, phrase + start, period) < 0)
            start = rotation;
    size_t first = half;
    while (first > 1 && first + size > searched + 1 &&
           phrase[first - 1] == phrase[first - 1 + period])
        first--;
    size_t end = first + (start - first) % period + size;
    if (end > period_end(phrase, period, searched, last))
        return false;
    *trigger = (struct trigger){end, size};
    return true;
}

bool trigger_find(const struct triggers *triggers, bool collection, const uint8_t *phrase,
                  size_t searched, size_t size, struct trigger *trigger)
{
    while (searched < size) {
        size_t last = (size_t)min_u64(searched + triggers->long_window / 2, size);
        const uint8_t *marker =
            collection ? memchr(phrase + searched, END_MARKER, last - searched) : NULL;
        if (marker != NULL) {
            last = (size_t)(marker - phrase);
            *trigger = (struct trigger){last + 1, 1};
        }
        bool found = find_short(triggers, phrase, searched, last, trigger) || marker != NULL;
        if (find_long(triggers, phrase, searched, found ? trigger->end - 1 : last, trigger) ||
            found)
            return true;
        searched = last;
    }
    return false;
}
