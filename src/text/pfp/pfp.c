// Gathers a block for each thread. The threads scout them, and the calling one then takes their
// phrases in order, adding the new ones.
#include "text/pfp/pfp.h"

enum { AHEAD = 16, MOST_SCOUTS = 16, TOKENS_PER_REPORT = 1 << 16 };

static bool append(struct pfp *pfp, const uint8_t *bytes, size_t size)
{
    uint64_t needed = (uint64_t)pfp->size + size + TRIGGER_PADDING;
    if (needed > pfp->capacity) {
        uint8_t *buffer = memory_grow(pfp->buffer, &pfp->capacity, needed, 1, pfp->error);
        if (buffer == NULL)
            return false;
        pfp->buffer = buffer;
    }
    memcpy(pfp->buffer + pfp->size, bytes, size);
    pfp->size += size;
    return true;
}

static bool append_marker(struct pfp *pfp)
{
    return append(pfp, &(uint8_t){END_MARKER}, 1);
}

bool pfp_init(struct pfp *pfp, bool collection, struct tuning tuning, unsigned threads,
              struct error *error)
{
    *pfp = (struct pfp){.tuning = tuning,
                        .error = error,
                        .parse.narrow_bound = tuning.narrow_bound,
                        .previous = STRING_END,
                        .threads = (unsigned)min_u64(threads, MOST_SCOUTS),
                        .front = 1,
                        .searched = 1};
    return member_states_new(&pfp->scouts, pfp->threads, sizeof(struct scout), error) &&
           dictionary_init(&pfp->dictionary, collection, error) && append_marker(pfp);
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
        pfp->surprises += phrases[pfp->previous].successor != number;
        phrases[pfp->previous].successor = number;
        pfp->previous = last ? STRING_END : number;
        pfp->start += period;
        return pfp_parse_add(&pfp->parse, number, pfp->error) &&
               (!last || pfp_parse_add(&pfp->parse, STRING_END, pfp->error));
    }
    size_t copies = scout_copies(phrase, pfp->size - pfp->start);
    phrases[number].repeats = true;
    pfp->start += copies * period;
    return pfp_parse_repeat(&pfp->parse, copies, pfp->error);
}

// A repeat moves the open phrase past some that the next scouts have found.
static bool take_found(struct pfp *pfp, const struct scout *scout)
{
    for (uint64_t i = 0; i < scout->count; i++) {
        struct candidate *phrase = &scout->found[i];
        dictionary_request(&pfp->dictionary, &scout->found[min_u64(i + AHEAD, scout->count - 1)]);
        assert(phrase->bytes <= pfp->buffer + pfp->start);
        if (phrase->bytes == pfp->buffer + pfp->start && !take(pfp, phrase, phrase->ends_string))
            return false;
    }
    return true;
}

static void scout_share(void *context, const struct member *member)
{
    const struct pfp *pfp = context;
    struct share share = member_share(member, pfp->size - pfp->searched);
    struct uncut uncut = {pfp->buffer, pfp->size, pfp->front, pfp->searched, pfp->previous};
    (void)scout_part(member_state(&pfp->scouts, member->number), &pfp->dictionary,
                     &pfp->tuning.triggers, uncut,
                     member->number > 0 ? pfp->searched + (size_t)share.first : 0,
                     pfp->searched + (size_t)share.end, member->error);
}

// The open phrase moves to the buffer's start.
bool pfp_catch_up(struct pfp *pfp)
{
    unsigned members = (unsigned)min_u64(
        max_u64((pfp->size - pfp->searched) / pfp->tuning.block, 1), pfp->threads);
    bool ok = team_run(&(struct team){members, .error = pfp->error}, members, scout_share, pfp);
    for (unsigned member = 0; ok && member < members; member++)
        ok = take_found(pfp, member_state(&pfp->scouts, member));
    pfp->searched = pfp->size -= pfp->start;
    if (pfp->start > 0)
        memmove(pfp->buffer, pfp->buffer + pfp->start, pfp->size);
    pfp->start = 0;
    return ok;
}

bool pfp_add(struct pfp *pfp, const uint8_t *bytes, size_t size)
{
    return append(pfp, bytes, size) &&
           (pfp->size - pfp->searched < (size_t)pfp->threads * pfp->tuning.block ||
            pfp_catch_up(pfp));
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
    for (unsigned i = 0; pfp->scouts.room.block != NULL && i < pfp->threads; i++)
        memory_free(((struct scout *)member_state(&pfp->scouts, i))->found);
    memory_free(pfp->scouts.room.block);
    memory_free(pfp->buffer);
    pfp->scouts.room.block = pfp->buffer = NULL;
    pfp->capacity = pfp->start = pfp->size = pfp->searched = 0;
}

bool pfp_finish(struct pfp *pfp)
{
    if (!pfp_catch_up(pfp) || (!pfp->dictionary.collection && !take_terminator(pfp)))
        return false;
    dictionary_seal(&pfp->dictionary);
    free_buffers(pfp);
    return true;
}

static uint64_t parse_bytes(const struct pfp_parse *parse)
{
    return parse->count * numbers_width(parse->tokens) +
           parse->repeat_count * sizeof *parse->repeats;
}

bool pfp_is_as_expected(const struct pfp *pfp, uint64_t size)
{
    struct triggers triggers = pfp->tuning.triggers;
    uint64_t tokens = size / triggers.spacing + 2 * pfp->parse.strings;
    return (pfp->dictionary.size + pfp->searched) / pfp->dictionary.count <
               2 * (uint64_t)(triggers.spacing + triggers.window) &&
           parse_bytes(&pfp->parse) <= 2 * tokens * numbers_width(pfp->parse.tokens);
}

uint64_t pfp_memory(const struct pfp *pfp)
{
    const struct dictionary *dictionary = &pfp->dictionary;
    return pfp->searched + dictionary->size + dictionary->count * sizeof *dictionary->phrases +
           dictionary->slot_count * sizeof *dictionary->slots + parse_bytes(&pfp->parse);
}

// A phrase adds what lies between its front and its end, but for a marker.
bool pfp_replay(const struct pfp *pfp, struct text_sink sink, struct progress progress)
{
    const struct dictionary *dictionary = &pfp->dictionary;
    const struct pfp_parse *parse = &pfp->parse;
    bool ok = true;
    for (uint64_t token = 0, repeat = 0; ok && token < parse->count; token++) {
        uint64_t phrase = numbers_get(parse->tokens, token);
        if (phrase == STRING_END) {
            ok = !dictionary->collection || text_end_string(sink);
            continue;
        }
        uint64_t copies = 1;
        if (repeat < parse->repeat_count && parse->repeats[repeat].token == token)
            copies = parse->repeats[repeat++].copies;
        bool last = token + 1 < parse->count && numbers_get(parse->tokens, token + 1) == STRING_END;
        size_t front = dictionary->phrases[phrase].front;
        for (; ok && copies > 0; copies--)
            ok = text_add(sink, phrase_bytes(dictionary, phrase) + front,
                          phrase_size(dictionary, phrase) - front - last);
        ok = ok && (token % TOKENS_PER_REPORT != 0 || progress_report(progress, 0));
    }
    return ok && (pfp->size <= pfp->front ||
                  text_add(sink, pfp->buffer + pfp->front, pfp->size - pfp->front));
}

void pfp_free(struct pfp *pfp)
{
    free_buffers(pfp);
    dictionary_free(&pfp->dictionary);
    pfp_parse_free(&pfp->parse);
}
