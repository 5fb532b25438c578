// The Lempel-Ziv complexity of many texts. Threads take the smaller ones, a text each, and then all
// work on each larger one.
#include "base/threads.h"
#include "call.h"
#include "measure/short_text.h"

// A thread takes about so many symbols at a time. A text costs as much as some symbols more.
enum { LONGEST_UNSHARED = 1 << 18, SYMBOLS_PER_CLAIM = 1 << 14, SYMBOLS_PER_TEXT = 32 };

struct text_batch {
    const r2z_text *texts;
    size_t count, width;
    r2z_complexity_counts *counts;
    uint64_t per_claim;
    shared_word claimed;
};

static bool count_phrase(void *count, const r2z_phrase *phrase)
{
    (void)phrase;
    ++*(uint64_t *)count;
    return true;
}

static bool count_by_index(const struct text_batch *batch, uint64_t number, uint32_t threads,
                           const r2z_monitor *monitor, struct error *error)
{
    r2z_text text = {batch->texts[number].symbols, batch->texts[number].length, NULL};
    r2z_complexity_counts *counts = &batch->counts[number];
    r2z_index *index;
    r2z_error message;
    r2z_status status =
        r2z_build(&(r2z_input){.strings = &text, .count = 1, .width = batch->width}, 1, NULL,
                  &(r2z_build_options){.threads = threads, .sections = R2Z_SECTIONS_LINKS}, monitor,
                  NULL, &index, &message);
    if (status == R2Z_OK) {
        *counts = (r2z_complexity_counts){0, r2z_index_info(index)->sigma - 1};
        status = r2z_convert(index, &(r2z_convert_options){.threads = threads, .triples = true},
                             count_phrase, &counts->phrases, monitor, &message);
    }
    r2z_close(index);
    return call_adopt(error, status, &message);
}

static void count_smaller(void *context, const struct member *member)
{
    struct text_batch *batch = context;
    struct short_text_room room = {0};
    struct claim claim = {0, 0};
    bool ok = true;
    for (uint64_t i, done = 0;
         ok && (i = claim_next(&claim, &batch->claimed, batch->per_claim)) < batch->count;) {
        if (batch->texts[i].length > LONGEST_UNSHARED)
            continue;
        enum short_outcome outcome = short_text_count(&room, batch->texts[i], batch->width,
                                                      &batch->counts[i], member->error);
        ok = outcome == SHORT_COUNTED ||
             (outcome == SHORT_TOO_LARGE &&
              count_by_index(batch, i, (member->team->size + member->count - 1) / member->count,
                             NULL, member->error));
        if (++done == batch->per_claim) {
            ok = ok && member_advance(member, done);
            done = 0;
        }
    }
    memory_free(room.words);
}

// With several texts, the progress is theirs and not each stage's.
struct larger_text {
    struct stage *stage;
    uint64_t done;
};

static bool report_texts(void *context, const char *stage, uint64_t done, uint64_t total)
{
    const struct larger_text *text = context;
    (void)stage, (void)done, (void)total;
    return stage_report(text->stage, text->done);
}

static void pass_note(void *context, const char *note)
{
    monitor_note(((const struct larger_text *)context)->stage->monitor, note);
}

static bool count_all(struct text_batch *batch, uint32_t threads, const r2z_monitor *monitor,
                      struct error *error)
{
    uint64_t symbols = 0, smaller = 0;
    for (size_t i = 0; i < batch->count; i++) {
        bool is_smaller = batch->texts[i].length <= LONGEST_UNSHARED;
        symbols += is_smaller ? batch->texts[i].length + SYMBOLS_PER_TEXT : 0;
        smaller += is_smaller;
    }
    if (batch->count == 1 && batch->texts->length > LONGEST_SHORT_TEXT)
        return count_by_index(batch, 0, threads, monitor, error);
    batch->per_claim = 1 + smaller * SYMBOLS_PER_CLAIM / (symbols + 1);
    struct stage stage = {monitor, "rows", batch->count, error};
    struct team team = {threads_count(threads, symbols), .progress = stage_progress(&stage),
                        .error = error};
    unsigned members = (unsigned)min_u64(team.size, max_u64(smaller / batch->per_claim, 1));
    bool ok = team_advance(&team, 0) && team_run(&team, members, count_smaller, batch);
    struct larger_text text = {&stage, smaller};
    for (size_t i = 0; ok && i < batch->count; i++) {
        if (batch->texts[i].length <= LONGEST_UNSHARED)
            continue;
        ok = count_by_index(batch, i, threads, &(r2z_monitor){report_texts, pass_note, NULL, &text},
                            error);
        text.done++;
    }
    return ok && stage_report(&stage, batch->count);
}

r2z_status r2z_complexity(const r2z_text *texts, size_t count, size_t width, uint32_t threads,
                          const r2z_monitor *monitor, r2z_complexity_counts *counts,
                          r2z_error *error)
{
    struct error failure = {.subject = "the given text"};
    struct text_batch batch = {texts, count, width, .counts = counts};
    if (call_check_width(width, &failure) && call_check_threads(threads, &failure))
        count_all(&batch, threads, monitor, &failure);
    return call_end(&failure, error);
}
