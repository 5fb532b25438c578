// Copies entries along with the phrases, and follows them back for a query.
#include "measure/gaps.h"

#include "format/signatures.h"

// A copy of more entries than this refers to them.
enum { MOST_COPIED = 8 };

static bool is_base(uint64_t symbol)
{
    return symbol <= UINT8_MAX && is_one_of(symbol, "ACGTacgt");
}

bool gaps_are_possible(const r2z_index *index)
{
    for (uint64_t symbol = 0; symbol < index->params.sigma; symbol++)
        if (symbol != index->params.marker && !is_base(index_value(index, symbol)))
            return true;
    return false;
}

// The first entry that ends after the time, or else `count`.
static uint64_t entry_after(const struct gaps *gaps, uint64_t time)
{
    uint64_t low = 0;
    for (uint64_t high = gaps->count; low < high;) {
        uint64_t middle = (low + high) / 2;
        if (gaps->entries[middle].end <= time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

// So many times are all in gaps, or else are in none and have a gap or the limit after them.
struct span {
    uint64_t length;
    bool is_gap;
};

// Of at most `most` times. The loop follows the first of them back through the entries. The next
// `known` times are copies of those from `time` on, and if they have no gap, the next is `clear`
// on.
static struct span span_at(const struct gaps *gaps, uint64_t time, uint64_t most)
{
    for (uint64_t known = most, clear = most;;) {
        uint64_t i = entry_after(gaps, time);
        bool is_inside = i < gaps->count && gaps->entries[i].start <= time;
        if (i + is_inside < gaps->count && gaps->entries[i + is_inside].start - time < known)
            clear = gaps->entries[i + is_inside].start - time;
        if (!is_inside)
            return (struct span){clear, false};
        const struct gap_entry *entry = &gaps->entries[i];
        known = min_u64(known, entry->end - time);
        if (entry->period == 1)
            return (struct span){known, true};
        // Each period starts in a gap.
        uint64_t offset = (time - entry->start + entry->phase) % entry->period;
        if (entry->period - offset < known)
            known = clear = entry->period - offset;
        time = entry->source + offset;
    }
}

uint64_t gaps_next_bases(const struct gaps *gaps, uint64_t *from, uint64_t limit)
{
    struct span span = {0};
    while (*from < limit && (span = span_at(gaps, *from, limit - *from)).is_gap)
        *from += span.length;
    return *from < limit ? *from + span.length : limit;
}

static bool append(struct gaps *gaps, struct gap_entry entry)
{
    struct gap_entry *last = gaps->count > 0 ? &gaps->entries[gaps->count - 1] : NULL;
    if (last != NULL && last->end == entry.start && last->period == 1 && entry.period == 1) {
        last->end = entry.end;
        return true;
    }
    struct gap_entry *entries =
        memory_grow(gaps->entries, &gaps->capacity, gaps->count + 1, sizeof *entries, gaps->error);
    if (entries == NULL)
        return false;
    gaps->entries = entries;
    entries[gaps->count++] = entry;
    return true;
}

bool gaps_take_phrase(void *context, const r2z_phrase *phrase, bool reverse)
{
    (void)reverse;
    struct gaps *gaps = context;
    if (phrase->length == 0)
        return is_base(phrase->symbol) || phrase->symbol == gaps->marker ||
               append(gaps,
                      (struct gap_entry){phrase->position, phrase->position + 1, .period = 1});
    uint64_t distance = phrase->position - phrase->source;
    uint64_t end =
        phrase->source + min_u64(phrase->length, distance); // of the source's first period
    struct span span = span_at(gaps, phrase->source, end - phrase->source);
    uint64_t first = phrase->source + (span.is_gap ? 0 : span.length);
    if (first == end)
        return true;
    uint64_t i = entry_after(gaps, first), count = gaps->count;
    if (phrase->length > distance ||
        (i + MOST_COPIED < count && gaps->entries[i + MOST_COPIED].start < end))
        return append(gaps,
                      (struct gap_entry){first + distance, phrase->position + phrase->length, first,
                                         span.is_gap && span.length == distance ? 1 : distance, 0});
    for (; i < count && gaps->entries[i].start < end; i++) {
        struct gap_entry entry = gaps->entries[i];
        uint64_t start = max_u64(entry.start, first);
        if (!append(gaps, (struct gap_entry){start + distance, min_u64(entry.end, end) + distance,
                                             entry.source, entry.period,
                                             (entry.phase + start - entry.start) % entry.period}))
            return false;
    }
    return true;
}
