// Where a text repeats, a piece is mostly followed by the same piece as last time. One comparison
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
                        .sequence.narrow_bound = tuning->narrow_bound,
                        .previous = STRING_END,
                        .head = 1,
                        .searched = 1};
    return dictionary_init(&pfp->dictionary, collection, error) && append_marker(pfp);
}

// Takes the open piece, which is known to be `number`, and opens the next.
static bool take(struct pfp *pfp, uint64_t number, bool last)
{
    struct piece *pieces = pfp->dictionary.pieces;
    size_t size = piece_size(&pfp->dictionary, number);
    size_t step = size - pieces[number].tail;
    pfp->searched = pfp->head = pieces[number].tail;
    pfp->misses = pieces[pfp->previous].successor == number ? 0 : pfp->misses + 1;
    if (number != pfp->previous) {
        pieces[pfp->previous].successor = number;
        pfp->previous = last ? STRING_END : number;
        pfp->start += step;
        return sequence_add(&pfp->sequence, number, pfp->error) &&
               (!last || sequence_add(&pfp->sequence, STRING_END, pfp->error));
    }
    // Further copies follow for as long as the text keeps the period `step`.
    size_t end = pfp->start + size;
    size_t copies = 1 + (period_end(pfp->buffer, step, end, pfp->size) - end) / step;
    pieces[number].repeats = true;
    pfp->start += copies * step;
    return sequence_repeat(&pfp->sequence, copies, pfp->error);
}

static bool ends_string(const struct pfp *pfp, size_t size)
{
    return pfp->dictionary.collection && pfp->buffer[pfp->start + size - 1] == END_MARKER;
}

// The longer the guesses have failed, the more pieces it finds at once.
static size_t find_pieces(const struct pfp *pfp, struct candidate *batch)
{
    const struct dictionary *dictionary = &pfp->dictionary;
    const uint8_t *end = pfp->buffer + pfp->size;
    struct candidate next = {.bytes = pfp->buffer + pfp->start,
                             .head = pfp->head,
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
        next = (struct candidate){.bytes = next.bytes + tail.end - tail.size, .head = tail.size};
    }
    return count;
}

// A repeat moves the open piece past some of the candidates.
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
    size_t size = piece_size(dictionary, guess);
    return size > pfp->searched && size <= pfp->size - pfp->start &&
           memcmp(pfp->buffer + pfp->start, piece_bytes(dictionary, guess), size) == 0;
}

// Takes every piece that is complete, and moves the open one to the buffer's start.
static bool cut(struct pfp *pfp)
{
    struct candidate batch[BATCH];
    for (;;) {
        uint64_t guess = pfp->dictionary.pieces[pfp->previous].successor;
        if (guess_holds(pfp, guess)) {
            if (!take(pfp, guess, ends_string(pfp, piece_size(&pfp->dictionary, guess))))
                return false;
            continue;
        }
        size_t count = find_pieces(pfp, batch);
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
        .bytes = pfp->buffer, .size = pfp->size, .head = pfp->head, .tail = 1, .outer = true};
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
    const struct sequence *sequence = &pfp->sequence;
    return pfp->size + dictionary->size + dictionary->count * sizeof *dictionary->pieces +
           dictionary->slot_count * sizeof *dictionary->slots +
           sequence->count * numbers_width(sequence->tokens) +
           sequence->repeat_count * sizeof *sequence->repeats;
}

// A piece adds what lies between its head and its end, but for a marker.
bool pfp_replay(struct pfp *pfp, const struct text_taker *taker, void *context,
                struct progress progress)
{
    const struct dictionary *dictionary = &pfp->dictionary;
    const struct sequence *sequence = &pfp->sequence;
    bool ok = pfp->buffer == NULL || cut(pfp);
    for (uint64_t token = 0, repeat = 0; ok && token < sequence->count; token++) {
        uint64_t piece = numbers_get(sequence->tokens, token);
        if (piece == STRING_END) {
            ok = !dictionary->collection || taker->end_string(context);
            continue;
        }
        uint64_t copies = 1;
        if (repeat < sequence->repeat_count && sequence->repeats[repeat].token == token)
            copies = sequence->repeats[repeat++].copies;
        bool last =
            token + 1 < sequence->count && numbers_get(sequence->tokens, token + 1) == STRING_END;
        size_t head = dictionary->pieces[piece].head;
        for (; ok && copies > 0; copies--)
            ok = taker->add(context, piece_bytes(dictionary, piece) + head,
                            piece_size(dictionary, piece) - head - last);
        ok = ok && (token % TOKENS_PER_REPORT != 0 || progress_report(progress, 0));
    }
    return ok && (pfp->size <= pfp->head ||
                  taker->add(context, pfp->buffer + pfp->head, pfp->size - pfp->head));
}

void pfp_free(struct pfp *pfp)
{
    memory_free(pfp->buffer);
    pfp->buffer = NULL;
    dictionary_free(&pfp->dictionary);
    sequence_free(&pfp->sequence);
}
