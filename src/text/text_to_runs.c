// Cuts the text into PFP phrases as it arrives. If those turn out to save nothing, it puts the text
// together again and sorts it in memory. spec/prefix-free-parsing.md has the rule.
#include "text/text_to_runs.h"

#include "base/memory.h"
#include "base/threads.h"
#include "gauge.h"
#include "input/bwt/divbwt.h"
#include "text/sort/prefix_free.h"
#include "text/sort/suffix_sort.h"

// How many times as close the triggers are when a text is cut again.
enum { FINER = 4 };

// A text with few distinct windows is cut again by windows 4 times as long, from 32 times on.
enum { FIRST_WIDENING = 32, WIDENING = 4, WIDEST = 4096 };

struct text_to_runs {
    enum { IN_PHRASES, WHOLE } held;
    struct tuning tuning, first_tuning;
    uint64_t next_trial; // the size at which the triggers are judged again
    unsigned threads;
    const r2z_monitor *monitor;
    struct pfp pfp;
    struct whole_text whole;
    uint64_t strings;
    uint64_t whole_size; // what `whole` would hold by now
};

void text_to_runs_close(struct text_to_runs *text)
{
    if (text == NULL)
        return;
    memory_free(text->whole.bytes);
    pfp_free(&text->pfp);
    memory_free(text);
}

struct text_to_runs *text_to_runs_open(bool collection, const r2z_build_options *options,
                                       struct tuning tuning, const r2z_monitor *monitor,
                                       struct error *error)
{
    struct text_to_runs *text = memory_new(1, sizeof *text, error);
    if (text == NULL)
        return NULL;
    *text = (struct text_to_runs){
        .held = tuning.method == METHOD_IN_MEMORY ? WHOLE : IN_PHRASES,
        .tuning = tuning,
        .first_tuning = tuning,
        .next_trial = tuning.first_trial,
        .threads = threads_count(options->threads, UNKNOWN_SYMBOLS),
        .monitor = monitor,
        .whole = {.collection = collection, .forward = options->forward, .error = error}};
    if (pfp_init(&text->pfp, collection, &text->tuning, text->threads, error))
        return text;
    text_to_runs_close(text);
    return NULL;
}

static bool replay(struct text_to_runs *text, struct pfp *pfp)
{
    struct stage stage = {text->monitor, "sorting", 0, text->whole.error};
    return pfp_replay(pfp, text_to_runs_sink(text), stage_progress(&stage));
}

static void expect(const struct text_to_runs *text, uint64_t peak)
{
    uint64_t more = peak - min_u64(peak, pfp_memory(&text->pfp) + text->whole.size);
    gauge_expect(text->monitor,
                 (struct forecast){
                     {more, more},
                     .advice = "that is for sorting the text, which a BWT as the input spares"});
}

static bool hold_whole(struct text_to_runs *text)
{
    expect(text, suffix_sort_memory(text->whole_size));
    text->held = WHOLE;
    bool ok = whole_text_reserve(&text->whole, text->whole_size) && replay(text, &text->pfp);
    pfp_free(&text->pfp);
    return ok;
}

// Cuts the text so far again.
static bool retune(struct text_to_runs *text, struct tuning tuning)
{
    struct tuning old_tuning = text->tuning;
    struct pfp old = text->pfp;
    old.tuning = &old_tuning;
    text->tuning = tuning;
    text->strings = text->whole_size = 0;
    bool ok =
        pfp_init(&text->pfp, text->whole.collection, &text->tuning, text->threads, old.error) &&
        replay(text, &old);
    pfp_free(&old);
    return ok;
}

// The triggers are judged each time that the text has doubled, which bounds the work that is lost.
// Wide windows multiply the dictionary, so a text that turns out ordinary goes back for good.
static bool judge_triggers(struct text_to_runs *text)
{
    if (text->whole_size < text->next_trial)
        return true;
    text->next_trial = 2 * text->whole_size;
    struct tuning tuning = text->tuning;
    bool widened = tuning.window > text->first_tuning.window;
    if (prefix_free_has_few_windows(&text->pfp, text->whole_size) && tuning.window < WIDEST) {
        tuning.window = (uint16_t)(tuning.window * (widened ? WIDENING : FIRST_WIDENING));
        tuning.spacing = tuning.window / 4U;
        tuning.long_window = (uint16_t)(4 * tuning.window);
        return retune(text, tuning);
    }
    if (!widened || text->pfp.dictionary.size <= text->whole_size / 2)
        return true;
    text->next_trial = UINT64_MAX;
    return retune(text, text->first_tuning);
}

// A text may start to repeat at any time, so the phrases are kept for as long as they and the text
// made from them would fit in the memory of the in-memory sort.
static bool limit_phrases(struct text_to_runs *text)
{
    return text->held == WHOLE || text->tuning.method == METHOD_PREFIX_FREE ||
           pfp_memory(&text->pfp) + text->whole_size <=
               suffix_sort_memory(text->whole_size) + text->tuning.allowance ||
           hold_whole(text);
}

static bool add(void *context, const uint8_t *bytes, size_t size)
{
    struct text_to_runs *text = context;
    while (size > 0 && text->held == IN_PHRASES) {
        size_t part = (size_t)min_u64(size, text->tuning.block);
        text->whole_size += part;
        if (!pfp_add(&text->pfp, bytes, part) || !judge_triggers(text) || !limit_phrases(text))
            return false;
        bytes += part;
        size -= part;
    }
    return size == 0 || whole_text_add(&text->whole, bytes, size);
}

static bool end_string(void *context)
{
    struct text_to_runs *text = context;
    if (text->held == WHOLE)
        return whole_text_end_string(&text->whole);
    text->whole_size += whole_text_ending_size(++text->strings);
    return pfp_add(&text->pfp, &(uint8_t){END_MARKER}, 1) && limit_phrases(text);
}

struct text_sink text_to_runs_sink(struct text_to_runs *text)
{
    return (struct text_sink){add, end_string, text};
}

struct text_memory text_to_runs_memory(const struct text_to_runs *text)
{
    if (text->held == WHOLE)
        return (struct text_memory){text->whole.size, suffix_sort_memory(text->whole.size)};
    // What is yet to be cut may all be new.
    uint64_t now = pfp_memory(&text->pfp), uncut = suffix_sort_memory(text->pfp.size);
    return (struct text_memory){now, prefix_free_memory(&text->pfp, text->whole_size) + uncut};
}

static bool choose_method(struct text_to_runs *text)
{
    if (text->held == WHOLE)
        return true;
    if (!pfp_finish(&text->pfp))
        return false;
    struct tuning finer = text->tuning;
    finer.spacing = (unsigned)divide_up(finer.spacing, FINER);
    text->next_trial = UINT64_MAX;
    if (prefix_free_too_coarse(&text->pfp, text->whole_size) &&
        !(retune(text, finer) && (text->held == WHOLE || pfp_finish(&text->pfp))))
        return false;
    if (text->held == WHOLE)
        return true;
    bool wanted =
        text->tuning.method == METHOD_PREFIX_FREE || prefix_free_pays(&text->pfp, text->whole_size);
    return (wanted && text->pfp.parse.strings > 0) || hold_whole(text);
}

bool text_to_runs_finish(struct text_to_runs *text, struct runs *runs)
{
    struct whole_text *whole = &text->whole;
    runs->as_given = true;
    runs->origin = RUNS_SORTED_HERE;
    runs->collection = whole->collection;
    runs->marker = whole->collection ? END_MARKER : 0;
    bool ok = monitor_progress(text->monitor, "sorting", 0, 0, whole->error) &&
              (whole->collection || divbwt_name_keys(runs, whole->error)) && choose_method(text);
    if (ok)
        expect(text, text_to_runs_memory(text).peak);
    ok = ok && (text->held == WHOLE ? whole_text_runs(whole, runs)
                                    : prefix_free_runs(&text->pfp, text->whole_size, whole->forward,
                                                       text->threads, text->monitor, runs));
    memory_free(whole->bytes);
    whole->bytes = NULL;
    pfp_free(&text->pfp);
    return ok;
}
