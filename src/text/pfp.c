// Where a text repeats, a phrase is mostly followed by the same phrase as last time. One comparison
// then takes the place of the search for a trigger and of the look-up in the dictionary.
#include "text/pfp.h"

#include "text/triggers.h"

enum { BATCH = 32, TOKENS_PER_REPORT = 1 << 16 };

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

bool pfp_init(struct pfp *pfp, bool collection, const struct tuning *tuning, struct error *error)
{
    *pfp = (struct pfp){.tuning = tuning,
                        .error = error,
                        .parse.narrow_bound = tuning->narrow_bound,
                        .previous = STRING_END,
                        .front = 1,
                        .searched = 1};
    return dictionary_init(&pfp->dictionary, collection, error) && append_marker(pfp);
}

// Takes the open phrase, which is known to be `number`, and opens the next.
static bool take(struct pfp *pfp, uint64_t number, bool last)
{
    struct phrase *phrases = pfp->dictionary.phrases;
    size_t size = phrase_size(&pfp->dictionary, number);
    size_t period = size - phrases[number].tail;
    pfp->searched = pfp->front = phrases[number].tail;
    pfp->misses = phrases[pfp->previous].successor == number ? 0 : pfp->misses + 1;
    if (number != pfp->previous) {
        phrases[pfp->previous].successor = number;
        pfp->previous = last ? STRING_END : number;
        pfp->start += period;
        return pfp_parse_add(&pfp->parse, number, pfp->error) &&
               (!last || pfp_parse_add(&pfp->parse, STRING_END, pfp->error));
    }
    // Further copies follow for as long as the text keeps that period.
    size_t end = pfp->start + size;
    size_t copies = 1 + (period_end(pfp->buffer, period, end, pfp->size) - end) / period;
    phrases[number].repeats = true;
    pfp->start += copies * period;
    return pfp_parse_repeat(&pfp->parse, copies, pfp->error);
}

static bool ends_string(const struct pfp *pfp, size_t size)
{
    return pfp->dictionary.collection && pfp->buffer[pfp->start + size - 1] == END_MARKER;
}

// The longer the guesses have failed, the more phrases it finds at once.
static size_t find_phrases(const struct pfp *pfp, struct candidate *batch)
{
    const struct dictionary *dictionary = &pfp->dictionary;
    const uint8_t *end = pfp->buffer + pfp->size;
    struct candidate next = {.bytes = pfp->buffer + pfp->start,
                             .front = pfp->front,
                             .outer = !dictionary->collection && dictionary->size == 0};
    size_t wanted = (size_t)min_u64(1 + pfp->misses / 2, BATCH);
    size_t count = 0;
    struct trigger tail;
    for (size_t searched = pfp->searched;
         count < wanted && trigger_find(pfp->tuning, dictionary->collection, next.bytes, searched,
                                        (size_t)(end - next.bytes), &tail);
         searched = tail.size) {
        next.size = tail.end;
        next.tail = tail.size;
        batch[count++] = next;
        next = (struct candidate){.bytes = next.bytes + tail.end - tail.size, .front = tail.size};
    }
    return count;
}

// A repeat moves the open phrase past some of the candidates.
static bool take_batch(struct pfp *pfp, struct candidate *batch, size_t count)
{
    dictionary_prepare(&pfp->dictionary, batch, count);
    for (size_t i = 0; i < count; i++) {
        uint64_t number;
        if (batch[i].bytes == pfp->buffer + pfp->start &&
            !(dictionary_add(&pfp->dictionary, &batch[i], &number, pfp->error) &&
              take(pfp, number, ends_string(pfp, batch[i].size))))
            return false;
    }
    return true;
}

static bool guess_holds(const struct pfp *pfp, uint64_t guess)
{
    const struct dictionary *dictionary = &pfp->dictionary;
    size_t size = phrase_size(dictionary, guess);
    return size > pfp->searched && size <= pfp->size - pfp->start &&
           memcmp(pfp->buffer + pfp->start, phrase_bytes(dictionary, guess), size) == 0;
}

// Takes every phrase that is complete, and moves the open one to the buffer's start.
static bool cut(struct pfp *pfp)
{
    struct candidate batch[BATCH];
    for (;;) {
        uint64_t guess = pfp->dictionary.phrases[pfp->previous].successor;
        if (guess_holds(pfp, guess)) {
            if (!take(pfp, guess, ends_string(pfp, phrase_size(&pfp->dictionary, guess))))
                return false;
            continue;
        }
        size_t count = find_phrases(pfp, batch);
        if (count == 0)
            break;
        if (!take_batch(pfp, batch, count))
            return false;
    }
    pfp->searched = pfp->size -= pfp->start;
    if (pfp->start > 0)
        memmove(pfp->buffer, pfp->buffer + pfp->start, pfp->size);
    pfp->start = 0;
    return true;
}

bool pfp_add(struct pfp *pfp, const uint8_t *bytes, size_t size)
{
    return append(pfp, bytes, size) && (pfp->size - pfp->searched < pfp->tuning->block || cut(pfp));
}

static bool take_terminator(struct pfp *pfp)
{
    if (!append_marker(pfp))
        return false;
    struct candidate last = {
        .bytes = pfp->buffer, .size = pfp->size, .front = pfp->front, .tail = 1, .outer = true};
    uint64_t number;
    return dictionary_add(&pfp->dictionary, &last, &number, pfp->error) && take(pfp, number, true);
}

bool pfp_finish(struct pfp *pfp)
{
    if (!cut(pfp) || (!pfp->dictionary.collection && !take_terminator(pfp)))
        return false;
    dictionary_seal(&pfp->dictionary);
    memory_free(pfp->buffer);
    pfp->buffer = NULL;
    pfp->capacity = pfp->start = pfp->size = 0;
    return true;
}

uint64_t pfp_memory(const struct pfp *pfp)
{
    const struct dictionary *dictionary = &pfp->dictionary;
    const struct pfp_parse *parse = &pfp->parse;
    return pfp->size + dictionary->size + dictionary->count * sizeof *dictionary->phrases +
           dictionary->slot_count * sizeof *dictionary->slots +
           parse->count * numbers_width(parse->tokens) +
           parse->repeat_count * sizeof *parse->repeats;
}

// A phrase adds what lies between its front and its end, but for a marker.
bool pfp_replay(struct pfp *pfp, const struct text_taker *taker, void *context,
                struct progress progress)
{
    const struct dictionary *dictionary = &pfp->dictionary;
    const struct pfp_parse *parse = &pfp->parse;
    bool ok = pfp->buffer == NULL || cut(pfp);
    for (uint64_t token = 0, repeat = 0; ok && token < parse->count; token++) {
        uint64_t phrase = numbers_get(parse->tokens, token);
        if (phrase == STRING_END) {
            ok = !dictionary->collection || taker->end_string(context);
            continue;
        }
        uint64_t copies = 1;
        if (repeat < parse->repeat_count && parse->repeats[repeat].token == token)
            copies = parse->repeats[repeat++].copies;
        bool last = token + 1 < parse->count && numbers_get(parse->tokens, token + 1) == STRING_END;
        size_t front = dictionary->phrases[phrase].front;
        for (; ok && copies > 0; copies--)
            ok = taker->add(context, phrase_bytes(dictionary, phrase) + front,
                            phrase_size(dictionary, phrase) - front - last);
        ok = ok && (token % TOKENS_PER_REPORT != 0 || progress_report(progress, 0));
    }
    return ok && (pfp->size <= pfp->front ||
                  taker->add(context, pfp->buffer + pfp->front, pfp->size - pfp->front));
}

void pfp_free(struct pfp *pfp)
{
    memory_free(pfp->buffer);
    pfp->buffer = NULL;
    dictionary_free(&pfp->dictionary);
    pfp_parse_free(&pfp->parse);
}
