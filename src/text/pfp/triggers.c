// Finds short triggers by a hash, and long ones where a stretch has no short one.
#include "text/pfp/triggers.h"

#include "base/bases.h"
#include "base/symbols.h"
#include "input/text_sink.h"

// The widest variant of a window of 8 bytes has this long window.
enum { LONGEST_TRIGGER = 1 << 14 };

// A text with no period has more distinct windows than they are long, so a wide window that is 4
// times the spacing leaves it several triggers.
struct triggers triggers_variant(struct triggers usual, unsigned number)
{
    if (number < 2)
        return (struct triggers){usual.window, (uint16_t)divide_up(usual.spacing, 1 + 3 * number),
                                 usual.long_window, usual.both_strands};
    unsigned window = 2U * usual.window << 2 * number;
    return (struct triggers){(uint16_t)window, (uint16_t)(window / 4), (uint16_t)(4 * window),
                             usual.both_strands};
}

void reverse_complement(uint8_t *to, const uint8_t *from, uint64_t size)
{
    for (uint64_t i = 0; i < size; i++)
        to[i] =
            from[size - 1 - i] == END_MARKER ? END_MARKER : bases_complements[from[size - 1 - i]];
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

// The hash is a polynomial in the window's bytes, which each step moves on by one. For both strands
// that of the reverse complement is added.
SPECIALIZED bool find_rolling(const struct triggers *triggers, bool mirrored, const uint8_t *phrase,
                              size_t end, size_t last, struct trigger *trigger)
{
    const uint64_t inverse = UINT64_C(0xf1de83e19937733d); // of MIXER
    const uint16_t size = triggers->window;
    const uint64_t bound = UINT64_MAX / triggers->spacing;
    uint64_t hash = 0, other = 0, power = 1;
    for (size_t at = end - size - 1; at < end - 1; at++, power *= MIXER) {
        hash = hash * MIXER + phrase[at];
        other += mirrored ? bases_complements[phrase[at]] * power : 0;
    }
    for (; end <= last; end++) {
        uint8_t in = phrase[end - 1], out = phrase[end - 1 - size];
        hash = hash * MIXER + (in - out * power);
        if (mirrored)
            other = (other + (bases_complements[in] * power - bases_complements[out])) * inverse;
        uint64_t sum = hash + other;
        if (UNLIKELY((sum ^ sum >> 32) * MIXER <= bound)) {
            *trigger = (struct trigger){end, size};
            return true;
        }
    }
    return false;
}

// Both searches take the first trigger that ends after `searched` and not after `last`. For both
// strands, the smaller of a window and its reverse complement stands for either.
SPECIALIZED bool find_short(const struct triggers *triggers, bool mirrored, const uint8_t *phrase,
                            size_t searched, size_t last, struct trigger *trigger)
{
    uint16_t size = triggers->window;
    size_t first = (size_t)max_u64(searched, size) + 1;
    if (first > last)
        return false;
    if (size > WORD_WINDOW)
        return find_rolling(triggers, mirrored, phrase, first, last, trigger);
    uint64_t mask = low_mask(8U * size), other = 0;
    uint64_t bound = UINT64_MAX / triggers->spacing;
    for (size_t at = first - size; mirrored && at < first - 1; at++)
        other = other << 8 | bases_complements[phrase[at]];
    for (size_t end = first; end <= last; end++) {
        uint64_t window = load_le(phrase + end - size, 8) & mask;
        if (mirrored) {
            other = other << 8 | bases_complements[phrase[end - 1]];
            window = min_u64(window, other & mask);
        }
        if (UNLIKELY(window * MIXER <= bound) && !is_periodic(window, size)) {
            *trigger = (struct trigger){end, size};
            return true;
        }
    }
    return false;
}

// What decides whether a long window of some period is a trigger.
struct phase {
    const uint8_t *start; // its first period, or its reverse complement's if that is smaller
    bool is_lopsided;     // those differ
};

static int compare_phases(struct phase a, struct phase b, size_t period)
{
    return a.is_lopsided != b.is_lopsided ? a.is_lopsided - b.is_lopsided
                                          : memcmp(a.start, b.start, period);
}

// Of the window that starts so far into two periods. `mirrored` is their reverse complement, or
// null.
static struct phase phase_at(const uint8_t *periods, const uint8_t *mirrored, size_t period,
                             size_t offset, size_t size)
{
    const uint8_t *own = periods + offset % period;
    const uint8_t *other = mirrored != NULL ? mirrored + period - (offset + size) % period : own;
    int order = own == other ? 0 : memcmp(own, other, period);
    return (struct phase){order <= 0 ? own : other, order != 0};
}

// The steps from `offset` to the first window whose phase is the least. For one strand it starts
// with the least rotation. For both, one that is its own reverse complement comes first, so that a
// period such as AT has one trigger and not two.
static size_t least_phase(const struct triggers *triggers, const uint8_t *periods, size_t period,
                          size_t offset)
{
    uint8_t room[LONGEST_TRIGGER / 2], *mirrored = triggers->both_strands ? room : NULL;
    if (mirrored != NULL)
        reverse_complement(mirrored, periods, 2 * period);
    struct phase least = phase_at(periods, mirrored, period, offset, triggers->long_window);
    size_t steps = 0;
    for (size_t i = 1; i < period; i++) {
        struct phase phase = phase_at(periods, mirrored, period, offset + i, triggers->long_window);
        if (compare_phases(phase, least, period) < 0) {
            least = phase;
            steps = i;
        }
    }
    return steps;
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

    size_t first = half;
    while (first > 1 && first + size > searched + 1 &&
           phrase[first - 1] == phrase[first - 1 + period])
        first--;
    size_t end = first +
                 least_phase(triggers, phrase + half, period, period - (half - first) % period) +
                 size;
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
        bool found = (triggers->both_strands
                          ? find_short(triggers, true, phrase, searched, last, trigger)
                          : find_short(triggers, false, phrase, searched, last, trigger)) ||
                     marker != NULL;
        if (find_long(triggers, phrase, searched, found ? trigger->end - 1 : last, trigger) ||
            found)
            return true;
        searched = last;
    }
    return false;
}

bool trigger_find_letter(unsigned width, const uint8_t *phrase, size_t searched, size_t size,
                         struct trigger *trigger)
{
    size_t end = searched + width;
    while (end <= size && phrase[end - 1] % 2 == 0)
        end += width;
    *trigger = (struct trigger){end, (uint16_t)width};
    return end <= size;
}
