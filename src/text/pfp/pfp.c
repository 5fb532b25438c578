// The text is cut in rounds. While the caller fills the buffer for the next round, helpers scout
// the parts of this one. The caller then scouts what is left, and takes the phrases in order.
#include "text/pfp/pfp.h"

#include "format/header.h"

enum { AHEAD = 16, MOST_SCOUTS = 16, PARTS_PER_SCOUT = 8, TOKENS_PER_REPORT = 1 << 16 };

// The buffer has room for so many rounds, so that it is moved down only now and then.
enum { BUFFERED_ROUNDS = 3 };

struct scouting {
    struct task task;
    struct pfp *pfp;
};

static size_t round_size(const struct pfp *pfp)
{
    unsigned width = pfp->dictionary.width;
    return (size_t)divide_up((pfp->helper_count + UINT64_C(1)) * pfp->tuning.block, width) * width;
}

static unsigned most_parts(const struct pfp *pfp)
{
    return pfp->helper_count > 0 ? (pfp->helper_count + 1) * PARTS_PER_SCOUT : 1;
}

static bool reserve(struct pfp *pfp, size_t more)
{
    uint64_t size = (uint64_t)pfp->size + more + TRIGGER_PADDING;
    assert(pfp->parts == 0 || size <= pfp->capacity);
    return MEMORY_GROW(pfp->buffer, pfp->capacity, size, pfp->error);
}

static bool append(struct pfp *pfp, const uint8_t *bytes, size_t size)
{
    if (!reserve(pfp, size))
        return false;
    memcpy(pfp->buffer + pfp->size, bytes, size);
    pfp->size += size;
    return true;
}

static bool append_marker(struct pfp *pfp)
{
    static const uint8_t byte = END_MARKER, letter[8] = {[7] = 1};
    unsigned width = pfp->dictionary.width;
    return append(pfp, width > 1 ? letter + sizeof letter - width : &byte, width);
}

bool pfp_init(struct pfp *pfp, bool collection, unsigned width, struct tuning tuning,
              unsigned threads, struct error *error)
{
    *pfp = (struct pfp){.tuning = tuning,
                        .error = error,
                        .previous = STRING_END,
                        .threads = threads,
                        .helper_count = (unsigned)min_u64(threads, MOST_SCOUTS) - 1,
                        .handed = width,
                        .front = (uint16_t)width,
                        .searched = width};
    return member_states_new(&pfp->scouts, most_parts(pfp), sizeof(struct scout), error) &&
           MEMORY_NEW(pfp->helpers, pfp->helper_count, error) &&
           dictionary_init(&pfp->dictionary, collection, width, error) &&
           pfp_parse_init(&pfp->parse, tuning.narrow_bound, error) && append_marker(pfp);
}

// Takes the open phrase, and opens the next.
static bool take(struct pfp *pfp, struct candidate *phrase, bool last)
{
    if (phrase->number == NEW_PHRASE && !dictionary_add(&pfp->dictionary, phrase, pfp->error))
        return false;
    struct phrase *phrases = pfp->dictionary.phrases;
    uint64_t number = phrase->number;
    size_t period = phrase->size - phrase->tail;
    pfp->front = phrase->tail;
    if (number != pfp->previous) {
        if (!phrase->is_foreseen && phrases[pfp->previous].successor != number) {
            pfp->surprises += phrases[pfp->previous].runner_up != number;
            phrases[pfp->previous].runner_up = phrases[pfp->previous].successor;
            phrases[pfp->previous].successor = number % SYMBOLS_BOUND;
        }
        pfp->previous = last ? STRING_END : number;
        pfp->start += period;
        return pfp_parse_add(&pfp->parse, number, pfp->error) &&
               (!last || pfp_parse_add(&pfp->parse, STRING_END, pfp->error));
    }
    size_t copies = scout_copies(phrase, pfp->handed - pfp->start);
    pfp->start += copies * period;
    return pfp_parse_repeat(&pfp->parse, copies, pfp->error);
}

// Requests from memory what taking a phrase will read, unless it is foreseen.
static void request(const struct dictionary *dictionary, const struct candidate *phrase)
{
    if (phrase->number == NEW_PHRASE)
        __builtin_prefetch(&dictionary->slots[phrase->hash & (dictionary->slot_count - 1)]);
    if (phrase[-1].number != NEW_PHRASE)
        __builtin_prefetch(&dictionary->phrases[phrase[-1].number].start + 1);
}

// A repeat moves the open phrase past some that the next scouts have found.
static bool take_found(struct pfp *pfp, const struct scout *scout)
{
    for (uint64_t i = 0; i < scout->count; i++) {
        struct candidate *phrase = &scout->found[i];
        if (i + AHEAD < scout->count && !phrase[AHEAD].is_foreseen)
            request(&pfp->dictionary, phrase + AHEAD);
        assert(phrase->bytes <= pfp->buffer + pfp->start);
        if (phrase->bytes == pfp->buffer + pfp->start && !take(pfp, phrase, phrase->ends_string))
            return false;
    }
    return true;
}

static void scout_parts(struct pfp *pfp, struct error *error)
{
    const struct uncut round = pfp->round;
    const size_t width = pfp->dictionary.width;
    for (uint64_t part; error->status == R2Z_OK && (part = pfp->claimed++) < pfp->parts;) {
        struct range share =
            team_share((round.size - round.searched) / width, (unsigned)part, pfp->parts);
        (void)scout_part(member_state(&pfp->scouts, (unsigned)part), &pfp->dictionary,
                         &pfp->tuning.triggers, round,
                         part > 0 ? round.searched + (size_t)share.first * width : 0,
                         round.searched + (size_t)share.end * width, error);
    }
}

static void help(void *context)
{
    struct scouting *helper = context;
    scout_parts(helper->pfp, &helper->task.error);
}

static void start_round(struct pfp *pfp, size_t end)
{
    uint64_t blocks = (end - pfp->handed) / pfp->tuning.block;
    pfp->round = (struct uncut){pfp->buffer + pfp->start, end - pfp->start, pfp->front,
                                pfp->searched, pfp->previous};
    pfp->handed = end;
    pfp->parts = blocks > 0 ? most_parts(pfp) : 1;
    pfp->claimed = 0;
    for (unsigned i = 0; i < pfp->helper_count; i++) {
        pfp->helpers[i] = (struct scouting){.pfp = pfp};
        task_start(&pfp->helpers[i].task, help, &pfp->helpers[i], i < blocks, pfp->error->subject);
    }
}

static bool end_round(struct pfp *pfp)
{
    if (pfp->parts == 0)
        return true;
    scout_parts(pfp, pfp->error);
    for (unsigned i = 0; i < pfp->helper_count; i++)
        (void)task_wait(&pfp->helpers[i].task, (struct progress){0}, pfp->error);
    bool ok = pfp->error->status == R2Z_OK;
    for (unsigned part = 0; ok && part < pfp->parts; part++)
        ok = take_found(pfp, member_state(&pfp->scouts, part));
    pfp->searched = pfp->handed - pfp->start;
    pfp->parts = 0;
    return ok;
}

static void move_down(struct pfp *pfp)
{
    if (pfp->start > 0)
        memmove(pfp->buffer, pfp->buffer + pfp->start, pfp->size - pfp->start);
    pfp->size -= pfp->start;
    pfp->handed -= pfp->start;
    pfp->start = 0;
}

bool pfp_catch_up(struct pfp *pfp)
{
    if (!end_round(pfp))
        return false;
    start_round(pfp, pfp->size);
    bool ok = end_round(pfp);
    move_down(pfp);
    return ok;
}

// The buffer must stay where it is during a round. A search may load some bytes past the round's
// end, so those are there before it starts.
bool pfp_add(struct pfp *pfp, const uint8_t *bytes, size_t size)
{
    const size_t round = round_size(pfp);
    for (size_t part; size > 0; bytes += part, size -= part) {
        size_t full = pfp->handed + round + TRIGGER_PADDING;
        if (!append(pfp, bytes, part = (size_t)min_u64(size, full - pfp->size)))
            return false;
        if (pfp->size < full)
            break;
        if (!end_round(pfp))
            return false;
        if (pfp->start > (BUFFERED_ROUNDS - 2) * round + round / 2)
            move_down(pfp);
        if (!reserve(pfp, round))
            return false;
        start_round(pfp, pfp->handed + round);
    }
    return true;
}

static bool take_terminator(struct pfp *pfp)
{
    return append_marker(pfp) && take(pfp,
                                      &(struct candidate){.bytes = pfp->buffer,
                                                          .size = pfp->size,
                                                          .front = pfp->front,
                                                          .tail = 1,
                                                          .outer = true,
                                                          .number = NEW_PHRASE},
                                      true);
}

static void free_buffers(struct pfp *pfp)
{
    for (unsigned i = 0; pfp->helpers != NULL && i < pfp->helper_count; i++)
        task_drop(&pfp->helpers[i].task);
    for (unsigned i = 0; pfp->scouts.room.block != NULL && i < most_parts(pfp); i++)
        memory_free(((struct scout *)member_state(&pfp->scouts, i))->found);
    memory_free(pfp->scouts.room.block, pfp->helpers, pfp->buffer);
    pfp->scouts.room.block = pfp->buffer = NULL;
    pfp->helpers = NULL;
    pfp->capacity = pfp->start = pfp->size = pfp->searched = 0;
}

bool pfp_finish(struct pfp *pfp)
{
    if (!pfp_catch_up(pfp) || (!pfp->dictionary.collection && !take_terminator(pfp)))
        return false;
    free_buffers(pfp);
    if (pfp_strands(pfp) == 2 &&
        (pfp->mirrors = dictionary_mirror(&pfp->dictionary, pfp->error)) == NULL)
        return false;
    dictionary_seal(&pfp->dictionary);
    return true;
}

static uint64_t dictionary_memory(const struct dictionary *dictionary)
{
    return dictionary->size + dictionary->count * sizeof *dictionary->phrases +
           dictionary->slot_count * sizeof *dictionary->slots;
}

static uint64_t parse_bytes(const struct pfp_parse *parse)
{
    return parse->count * numbers_width(parse->codes) + dictionary_memory(&parse->repeats);
}

bool pfp_is_as_expected(const struct pfp *pfp, uint64_t size)
{
    struct triggers triggers = pfp->tuning.triggers;
    uint64_t tokens = size / pfp_strands(pfp) / triggers.spacing + 2 * pfp->parse.strings;
    return (pfp->dictionary.size + pfp->searched) / pfp->dictionary.count <
               2 * (uint64_t)(triggers.spacing + triggers.window) &&
           parse_bytes(&pfp->parse) <= 2 * tokens * numbers_width(pfp->parse.codes);
}

uint64_t pfp_memory(const struct pfp *pfp)
{
    return pfp->searched + dictionary_memory(&pfp->dictionary) + parse_bytes(&pfp->parse);
}

// A phrase adds what lies between its front and its end, but for a marker.
bool pfp_replay(const struct pfp *pfp, struct text_sink sink, struct progress progress)
{
    const struct dictionary *dictionary = &pfp->dictionary;
    const struct pfp_parse *parse = &pfp->parse;
    bool ok = true;
    for (uint64_t i = 0; ok && i < parse->count; i++) {
        struct token token = pfp_parse_token(parse, numbers_get(parse->codes, i));
        if (token.phrase == STRING_END) {
            ok = text_end_string(sink);
            continue;
        }
        bool last = i + 1 < parse->count && numbers_get(parse->codes, i + 1) == 0;
        size_t front = dictionary->phrases[token.phrase].front;
        for (; ok && token.copies > 0; token.copies--)
            ok = text_add(sink, phrase_bytes(dictionary, token.phrase) + front,
                          phrase_size(dictionary, token.phrase) - front - last);
        ok = ok && (i % TOKENS_PER_REPORT != 0 || progress_report(progress, 0));
    }
    return ok && (pfp->size <= pfp->front ||
                  text_add(sink, pfp->buffer + pfp->front, pfp->size - pfp->front));
}

void pfp_free(struct pfp *pfp)
{
    free_buffers(pfp);
    dictionary_free(&pfp->dictionary);
    pfp_parse_free(&pfp->parse);
    memory_free(pfp->mirrors);
    pfp->mirrors = NULL;
}
