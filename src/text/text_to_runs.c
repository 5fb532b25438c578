// Cuts the text into PFP phrases as it arrives. As those grow, and at the end, their cost is
// compared with that of other triggers and of sorting the whole text in memory, and the cheapest
// goes on.
#include "text/text_to_runs.h"

#include "gauge.h"
#include "input/reader.h"
#include "text/sort/prefix_free.h"
#include "text/sort/suffix_sort.h"

// The costs are compared whenever the phrases' memory has doubled. Other triggers have to cut the
// text again, so after a trial they wait until that memory has grown so many times.
enum { RETRIAL = 16 };

// A text may start to repeat at any time. So until it ends, the in-memory sort counts as so many
// times as costly as it is.
enum { PATIENCE = 2 };

// Cutting so many bytes takes as long as sorting one in memory.
enum { CUT_PER_SORTED = 64 };

// A thread's stack, its share of the buffer, and the phrases or the runs that it has found.
enum { THREAD_BYTES = 4 << 20 };

struct text_to_runs {
    enum { IN_PHRASES, WHOLE } held;
    struct tuning tuning;
    uint64_t compared_at, tried_at; // the phrases' memory after the last comparison, and trial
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
    tuning.triggers.both_strands = collection && options->both_strands;
    unsigned threads = threads_count(options->threads, UNKNOWN_SYMBOLS);
    *text = (struct text_to_runs){
        .held = tuning.method == METHOD_IN_MEMORY ? WHOLE : IN_PHRASES,
        .tuning = tuning,
        .threads = memory_limit_threads(threads, THREAD_BYTES),
        .monitor = monitor,
        .whole = {collection, options->forward, tuning.triggers.both_strands, .error = error}};
    if (pfp_init(&text->pfp, collection, 1, tuning, text->threads, error))
        return text;
    text_to_runs_close(text);
    return NULL;
}

static bool replay(struct text_to_runs *text, struct text_sink sink)
{
    struct stage stage = {text->monitor, "sorting", 0, text->whole.error};
    return pfp_replay(&text->pfp, sink, stage_progress(&stage));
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
    text->whole.capacity = text->whole_size;
    bool ok = MEMORY_NEW(text->whole.bytes, text->whole_size, text->whole.error) &&
              replay(text, text_to_runs_sink(text));
    pfp_free(&text->pfp);
    return ok;
}

// What is compared: time by memory, as a cluster charges for a job.
static double price(const struct tuning *tuning, struct cost cost)
{
    return (double)cost.time * (double)(cost.memory + tuning->allowance);
}

static double price_of(const struct pfp *pfp, uint64_t size)
{
    return price(&pfp->tuning, prefix_free_cost(pfp, size));
}

// The text so far, cut again with other triggers. It is given up once it costs as much as the best.
struct trial {
    struct pfp pfp;
    uint64_t size;
    double best;
};

static bool trial_add(void *context, const uint8_t *bytes, size_t size)
{
    struct trial *trial = context;
    return pfp_add(&trial->pfp, bytes, size) && price_of(&trial->pfp, trial->size) < trial->best;
}

static bool trial_end_string(void *trial)
{
    return trial_add(trial, &(uint8_t){END_MARKER}, 1);
}

static bool try_triggers(struct text_to_runs *text, struct triggers triggers)
{
    struct error *error = text->whole.error;
    struct tuning tuning = text->tuning;
    tuning.triggers = triggers;
    struct trial trial = {.size = text->whole_size, .best = price_of(&text->pfp, text->whole_size)};
    bool is_whole = pfp_init(&trial.pfp, text->whole.collection, 1, tuning, text->threads, error) &&
                    replay(text, (struct text_sink){trial_add, trial_end_string, &trial});
    if (error->status == R2Z_OK && pfp_catch_up(&trial.pfp) && is_whole &&
        price_of(&trial.pfp, trial.size) < trial.best) {
        struct pfp beaten = text->pfp;
        text->pfp = trial.pfp;
        trial.pfp = beaten;
    }
    pfp_free(&trial.pfp);
    return error->status == R2Z_OK;
}

// Other triggers are not tried on a short text, nor if that takes longer than sorting these
// phrases, nor if the usual ones work as they should.
static bool has_rivals(const struct text_to_runs *text)
{
    const struct pfp *pfp = &text->pfp;
    return text->whole_size >= text->tuning.first_trial &&
           pfp_memory(pfp) >= RETRIAL * text->tried_at &&
           prefix_free_cost(pfp, text->whole_size).time > text->whole_size / CUT_PER_SORTED &&
           !(triggers_equal(pfp->tuning.triggers, text->tuning.triggers) &&
             pfp_is_as_expected(pfp, text->whole_size));
}

static bool choose(struct text_to_runs *text, unsigned patience)
{
    struct pfp *pfp = &text->pfp;
    bool ok = pfp_catch_up(pfp), tries = has_rivals(text);
    const struct triggers held = pfp->tuning.triggers;
    for (unsigned i = 0; ok && tries && i < TRIGGER_VARIANTS; i++) {
        struct triggers rival = triggers_variant(text->tuning.triggers, i);
        ok = triggers_equal(rival, held) || try_triggers(text, rival);
    }
    text->compared_at = max_u64(pfp_memory(pfp), text->tuning.first_trial / 2);
    text->tried_at = tries ? pfp_memory(pfp) : text->tried_at;
    uint64_t size = text->whole_size;
    double whole = price(&text->tuning, (struct cost){size, suffix_sort_memory(size)});
    return ok && (text->tuning.method == METHOD_PREFIX_FREE ||
                  price_of(pfp, size) <= patience * whole || hold_whole(text));
}

static bool add_to_phrases(struct text_to_runs *text, const uint8_t *bytes, size_t size)
{
    if (!pfp_add(&text->pfp, bytes, size))
        return false;
    return text->whole_size < text->tuning.first_trial ||
           pfp_memory(&text->pfp) < 2 * text->compared_at || choose(text, PATIENCE);
}

static bool add(void *context, const uint8_t *bytes, size_t size)
{
    struct text_to_runs *text = context;
    for (size_t part; size > 0 && text->held == IN_PHRASES; bytes += part, size -= part) {
        part = (size_t)min_u64(size, text->tuning.block);
        text->whole_size += part * pfp_strands(&text->pfp);
        if (!add_to_phrases(text, bytes, part))
            return false;
    }
    return size == 0 || whole_text_add(&text->whole, bytes, size);
}

static bool end_string(void *context)
{
    struct text_to_runs *text = context;
    if (text->held == WHOLE)
        return whole_text_end_string(&text->whole);
    for (unsigned strand = 0; strand < pfp_strands(&text->pfp); strand++)
        text->whole_size += whole_text_ending_size(++text->strings);
    return add_to_phrases(text, &(uint8_t){END_MARKER}, 1);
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
    const struct pfp *pfp = &text->pfp;
    uint64_t uncut = suffix_sort_memory((pfp->size - pfp->start) * pfp_strands(pfp));
    return (struct text_memory){pfp_memory(pfp),
                                prefix_free_cost(pfp, text->whole_size).memory + uncut};
}

static bool end_phrases(struct text_to_runs *text)
{
    if (text->whole_size == 0)
        return hold_whole(text);
    return choose(text, 1) && (text->held == WHOLE || pfp_finish(&text->pfp));
}

bool text_to_runs_finish(struct text_to_runs *text, struct runs *runs)
{
    struct whole_text *whole = &text->whole;
    runs->as_given = true;
    runs->origin = RUNS_SORTED_HERE;
    runs->collection = whole->collection;
    runs->marker = whole->collection ? END_MARKER : 0;
    bool ok = monitor_progress(text->monitor, "sorting", 0, 0, whole->error) &&
              (whole->collection || divbwt_name_keys(runs, whole->error)) &&
              (text->held == WHOLE || end_phrases(text));
    if (ok)
        expect(text, text_to_runs_memory(text).peak);
    ok = ok && (text->held == WHOLE ? whole_text_runs(whole, runs)
                                    : prefix_free_runs(&text->pfp, text->whole_size, whole->forward,
                                                       text->monitor, runs));
    memory_free(whole->bytes);
    whole->bytes = NULL;
    pfp_free(&text->pfp);
    return ok;
}
