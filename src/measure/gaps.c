// Copies entries along with the phrases, and follows them back for a query.
#include "measure/gaps.h"

#include "base/bases.h"
#include "convert/part.h"

// A copy of more entries than this refers to them.
enum { MOST_COPIED = 8 };

static bool is_base(const struct gaps *gaps, uint64_t symbol)
{
    return symbol > 0 && symbol <= UINT8_MAX && strchr(gaps->bases, (int)symbol) != NULL;
}

static enum nucleic kind_of_letters(const r2z_index *index)
{
    struct alphabet alphabet = {0};
    for (uint64_t symbol = 0; symbol < index->params.sigma && !alphabet.has_wider; symbol++)
        if (symbol != index->params.marker)
            alphabet_add(&alphabet, index_value(index, symbol));
    enum nucleic kind = bases_kind(&alphabet);
    return kind == NOT_NUCLEIC && index->info.both_strands ? NUCLEIC_DNA : kind;
}

bool gaps_open(struct gaps *gaps, const r2z_index *index, bool acgt, struct error *error)
{
    *gaps = (struct gaps){.error = error};
    if (!check_section(index, SECTION_SYMBOLS, NULL, error))
        return false;
    enum nucleic kind = kind_of_letters(index);
    if (kind == NUCLEIC_T_AND_U || kind == NUCLEIC_TWO_CASES)
        return bases_refuse_mix(kind, error);
    gaps->only_bases = acgt || kind != NOT_NUCLEIC;
    gaps->bases = kind == NUCLEIC_RNA ? "ACGUacgu" : "ACGTacgt";
    gaps->marker = index->info.marker;
    for (uint64_t symbol = 0;
         gaps->only_bases && !gaps->are_possible && symbol < index->params.sigma; symbol++)
        gaps->are_possible =
            symbol != index->params.marker && !is_base(gaps, index_value(index, symbol));
    return true;
}

// A single text has no earlier string, and so nothing to copy from another strand.
bool gaps_open_for_genomes(struct gaps *gaps, const r2z_index *index,
                           const r2z_convert_options *options, struct error *error)
{
    if (!gaps_open(gaps, index, options->acgt, error))
        return false;
    if (index->info.both_strands)
        return !options->one_strand ||
               FAIL(error, R2Z_USAGE, NULL,
                    "it holds both strands, so one alone cannot be counted; build an index of one "
                    "strand from it");
    return options->one_strand || !index->info.collection ||
           kind_of_letters(index) != NUCLEIC_DNA ||
           FAIL_WITH(error, R2Z_CAUSE_ONE_STRAND, R2Z_LIMIT, NULL,
                     "it holds one strand of DNA, so a sequence that was assembled on the other "
                     "would match nothing");
}

bool gaps_find(struct gaps *gaps, const r2z_index *index, uint32_t threads,
               const r2z_monitor *monitor)
{
    struct part part = {index, ENGINE_INDUCTION, .early = {gaps_take_phrase, gaps}};
    return !gaps->are_possible || schedule_whole(part, threads, monitor, gaps->error);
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
struct streak {
    uint64_t length;
    bool is_gap;
};

// Of at most `most` times. The loop follows the first of them back through the entries. The next
// `known` times are copies of those from `time` on, and if they have no gap, the next is `clear`
// on.
static struct streak span_at(const struct gaps *gaps, uint64_t time, uint64_t most)
{
    for (uint64_t known = most, clear = most;;) {
        uint64_t i = entry_after(gaps, time);
        bool is_inside = i < gaps->count && gaps->entries[i].start <= time;
        if (i + is_inside < gaps->count && gaps->entries[i + is_inside].start - time < known)
            clear = gaps->entries[i + is_inside].start - time;
        if (!is_inside)
            return (struct streak){clear, false};
        const struct gap_entry *entry = &gaps->entries[i];
        known = min_u64(known, entry->end - time);
        if (entry->period == 1)
            return (struct streak){known, true};
        // Each period starts in a gap.
        uint64_t offset = (time - entry->start + entry->phase) % entry->period;
        if (entry->period - offset < known)
            known = clear = entry->period - offset;
        time = entry->source + offset;
    }
}

uint64_t gaps_first(const struct gaps *gaps, uint64_t from, uint64_t limit)
{
    struct streak span = from < limit ? span_at(gaps, from, limit - from) : (struct streak){0};
    return span.is_gap ? from : from + span.length;
}

// A search by halves, each of which skips to the first gap that it finds.
uint64_t gaps_after_last(const struct gaps *gaps, uint64_t from, uint64_t limit)
{
    for (uint64_t clear = limit, probe = from; from < clear; probe = from + (clear - from) / 2) {
        uint64_t gap = gaps_first(gaps, probe, clear);
        if (gap == clear)
            clear = probe;
        else
            from = gap + 1;
    }
    return from;
}

// The plain rule tries each island. This skips to the last gap among the next k times, so that two
// rounds pass k times however many gaps those hold.
uint64_t gaps_next_island(const struct gaps *gaps, uint64_t *from, uint64_t limit, uint64_t k)
{
    while (limit - *from >= k) {
        struct streak span = span_at(gaps, *from, limit - *from);
        if (!span.is_gap && span.length >= k)
            return *from + span.length;
        *from = span.length >= k ? *from + span.length
                                 : gaps_after_last(gaps, *from + span.length, *from + k);
    }
    return *from = limit;
}

static bool append(struct gaps *gaps, struct gap_entry entry)
{
    struct gap_entry *last = gaps->count > 0 ? &gaps->entries[gaps->count - 1] : NULL;
    if (last != NULL && last->end == entry.start && last->period == 1 && entry.period == 1) {
        last->end = entry.end;
        return true;
    }
    return MEMORY_APPEND(gaps, entries, gaps->error, entry);
}

bool gaps_take_phrase(void *context, const r2z_phrase *phrase)
{
    struct gaps *gaps = context;
    if (phrase->length == 0)
        return (is_base(gaps, phrase->symbol) && phrase->symbol != gaps->marker) ||
               append(gaps,
                      (struct gap_entry){phrase->position, phrase->position + 1, .period = 1});
    uint64_t distance = phrase->position - phrase->source;
    uint64_t end =
        phrase->source + min_u64(phrase->length, distance); // of the source's first period
    struct streak span = span_at(gaps, phrase->source, end - phrase->source);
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
