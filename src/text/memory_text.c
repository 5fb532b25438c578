// A text with few distinct symbols is spelled in bytes of the same order, and goes the way of a
// file. Any other, and a short one, is sorted as integers. Either way the runs' `values` lead back
// to the symbols.

#include "base/bases.h"
#include "base/threads.h"
#include "text/ranking.h"
#include "text/sort/suffix_sort.h"

// A text_sink has these bytes for the strings of a collection, and all for a single text.
enum { FIRST_PRINTABLE = '!', PRINTABLES = '~' - '!' + 1, BYTES = 256 };

// libdivsufsort scans 2^16 buckets, which takes longer than sorting a shorter text as integers.
enum { LEAST_FOR_BYTES = 1 << 12 };

enum { BATCH = 1 << 14, SUFFIXES_PER_REPORT = 1 << 18 };

struct source {
    struct memory_text text;
    const r2z_build_options *options;
    uint64_t size;           // of all the strings
    struct ranking *ranking; // null for a single text of bytes, which needs no spelling
    uint8_t spelling[BYTES]; // of each rank
    struct stage stage;
};

// The newline, as for FASTA, or else the least number that is no symbol.
static uint64_t choose_marker(const struct ranking *ranking)
{
    uint64_t unused = 0;
    bool has_newline = false;
    for (uint64_t rank = 0; rank < ranking->count; rank++) {
        has_newline |= ranking->symbols[rank] == END_MARKER;
        unused += ranking->symbols[rank] == unused;
    }
    return has_newline ? unused : END_MARKER;
}

static bool feed_string(struct source *self, r2z_text string, struct text_sink sink, uint64_t *done)
{
    uint8_t batch[BATCH];
    for (size_t at = 0, size; at < string.length; at += size) {
        size = (size_t)min_u64(string.length - at, BATCH);
        for (size_t i = 0; self->ranking != NULL && i < size; i++)
            batch[i] = self->spelling[ranking_rank(
                self->ranking, symbols_native(string.symbols, at + i, self->text.width))];
        if (!text_add(sink, self->ranking != NULL ? batch : (const uint8_t *)string.symbols + at,
                      size) ||
            !stage_report(&self->stage, *done += size))
            return false;
    }
    return !self->text.collection || text_end_string(sink);
}

static bool feed(struct source *self, struct runs *runs)
{
    const r2z_monitor *monitor = self->stage.monitor;
    struct error *error = self->stage.error;
    r2z_build_options options = *self->options;
    options.threads = threads_count(options.threads, self->size);
    struct text_to_runs *text =
        text_to_runs_open(self->text.collection, &options, DEFAULT_TUNING, monitor, error);
    struct text_sink sink = text_to_runs_sink(text);
    bool ok = text != NULL;
    uint64_t done = 0;
    for (size_t i = 0; ok && i < self->text.count; i++)
        ok = feed_string(self, self->text.strings[i], sink, &done);
    ok = ok && text_to_runs_finish(text, runs);
    text_to_runs_close(text);
    return ok;
}

// The keys from `first_key` on are the ranks.
static bool name_keys(const struct source *self, uint64_t first_key, struct runs *runs)
{
    const struct ranking *ranking = self->ranking;
    memory_free(runs->values);
    if (!MEMORY_NEW(runs->values, first_key + ranking->count, self->stage.error))
        return false;
    runs->values[runs->marker] = self->text.collection ? choose_marker(ranking) : 0;
    for (uint64_t rank = 0; rank < ranking->count; rank++)
        runs->values[first_key + rank] = ranking->symbols[rank];
    return true;
}

static bool feed_ranks(struct source *self, struct runs *runs)
{
    bool collection = self->text.collection;
    for (uint64_t rank = 0; rank < self->ranking->count; rank++)
        self->spelling[rank] = (uint8_t)(rank + (collection ? FIRST_PRINTABLE : 0));
    // The keys of a single text are its bytes plus one.
    return feed(self, runs) && name_keys(self, collection ? FIRST_PRINTABLE : 1, runs);
}

static bool feed_strands(struct source *self, struct runs *runs)
{
    for (uint64_t rank = 0; rank < self->ranking->count; rank++) {
        uint64_t symbol = self->ranking->symbols[rank];
        if (bases_complement(symbol) == 0)
            return bases_refuse(symbol, 0, self->stage.error);
        self->spelling[rank] = bases_upper((uint8_t)symbol);
    }
    return feed(self, runs);
}

// The end markers are the first letters, in order. LF walks a string from its end.
static bool spell_integers(struct source *self, struct numbers letters)
{
    const struct memory_text text = self->text;
    uint64_t at = 0;
    for (size_t number = 0; number < text.count; number++) {
        r2z_text string = text.strings[number];
        for (size_t i = 0; i < string.length; i++) {
            size_t place = self->options->forward ? i : string.length - 1 - i;
            uint64_t symbol = symbols_native(string.symbols, place, text.width);
            numbers_set(letters, at++, text.count + ranking_rank(self->ranking, symbol));
            if (at % SUFFIXES_PER_REPORT == 0 && !stage_report(&self->stage, at))
                return false;
        }
        numbers_set(letters, at++, number);
    }
    return true;
}

static bool sort_integers(struct source *self, struct runs *runs)
{
    struct error *error = self->stage.error;
    uint64_t markers = self->text.count, n = self->size + markers;
    struct stage sorting = {self->stage.monitor, "sorting", 0, error};
    struct numbers letters;
    bool wide = n >= DEFAULT_TUNING.narrow_bound;
    bool ok = numbers_new(&letters, n, wide, error) && spell_integers(self, letters) &&
              integer_runs(letters, n, markers, self->ranking->count, stage_progress(&sorting),
                           runs, error);
    memory_free(letters.items);
    runs->as_given = true;
    runs->origin = RUNS_SORTED_HERE;
    runs->collection = self->text.collection;
    return ok && name_keys(self, 1, runs);
}

bool memory_text_runs(struct memory_text text, const r2z_build_options *options,
                      const r2z_monitor *monitor, struct runs *runs, struct error *error)
{
    struct source self = {text, options, .stage = {monitor, "reading", 0, error}};
    for (size_t i = 0; i < text.count; i++)
        self.stage.total = self.size += text.strings[i].length;
    bool is_short = self.size + text.count < LEAST_FOR_BYTES;
    if (!text.collection && text.width == 1 && !is_short)
        return feed(&self, runs);
    if (!MEMORY_NEW(self.ranking, 1, error))
        return false;
    bool ok = ranking_find(self.ranking, text, stage_progress(&self.stage), error);
    if (ok && options->both_strands)
        ok = feed_strands(&self, runs);
    else if (ok && !is_short && self.ranking->count <= (text.collection ? PRINTABLES : BYTES))
        ok = feed_ranks(&self, runs);
    else if (ok)
        ok = sort_integers(&self, runs);
    memory_free(self.ranking->symbols, self.ranking);
    return ok;
}
