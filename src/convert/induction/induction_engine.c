// Walks the matches from left to right, which gives the greedy parse.

#include "convert/induction/passes.h"

enum { PHRASES_PER_REPORT = 1 << 16, SPARE_ITEMS = 1 << 20 };

struct match_cursor {
    const uint8_t *next; // the first match along S that is not known to begin by `position`
    word position;
};

struct match_parser {
    const struct part *part;
    struct matches matches;
    struct packed firsts; // see symbols_find_firsts
    struct match_cursor cursor;
    word length; // of S
    uint64_t phrases;
    struct error *error;
};

// The copy at the cursor, without its symbol. False if it cannot be true.
SPECIALIZED bool next_phrase(const struct match_parser *parser, struct match_cursor *cursor,
                             r2z_phrase *phrase)
{
    word position = cursor->position;
    bool triples = parser->part->triples;
    const uint8_t *next = cursor->next;
    while (next > parser->matches.items && match_load(next).begin <= position)
        next -= MATCH_BYTES;
    cursor->next = next;
    struct match match =
        next < parser->matches.last ? match_load(next + MATCH_BYTES) : (struct match){0};
    *phrase = (r2z_phrase){.position = position};
    if (match.end > position) {
        if (UNLIKELY(match.end > parser->length || match.distance - 1 >= position))
            return index_refuse(parser->part->index, SECTION_LINKS, 0, parser->error);
        // The last symbol of S always ends a triple.
        phrase->length = min_word(match.end, parser->length - triples) - position;
        phrase->source = phrase->length > 0 ? position - match.distance : 0;
    }
    cursor->position += (word)phrase->length + (triples || phrase->length == 0);
    return true;
}

// Stored words for each phrase of a batch, which take a search through all the matches.
struct batch {
    uint8_t *symbols;           // null for pairs
    uint8_t *sources, *lengths; // null unless the sources are to be the first
};

static bool pass_on(struct match_parser *parser, word stop, struct batch batch)
{
    const struct part *part = parser->part;
    word count = 0;
    for (r2z_phrase phrase; parser->cursor.position < stop; count++) {
        if (!next_phrase(parser, &parser->cursor, &phrase))
            return false;
        if (batch.sources != NULL)
            phrase.source = word_get(batch.sources, count);
        if (batch.symbols != NULL)
            phrase.symbol = index_value(part->index, word_get(batch.symbols, count));
        else if (phrase.length == 0)
            phrase.symbol =
                index_value(part->index, symbols_at_literal(&parser->firsts, &part->index->params,
                                                            (word)phrase.position));
        if (!part->taker.take(part->taker.context, &phrase) ||
            (++parser->phrases % PHRASES_PER_REPORT == 0 && !progress_report(part->progress, 0)))
            return false;
    }
    return true;
}

// Whether a time lies in a second strand, whose phrases are dropped. The times never fall.
static bool is_second_strand(const r2z_index *index, uint64_t *string, word time)
{
    if (!index->info.both_strands)
        return false;
    while (*string + 1 < index->info.strings && strings_time(index, *string + 1) <= time)
        ++*string;
    return time >= (strings_time(index, *string) + strings_time(index, *string + 1)) / 2;
}

// A batch has as many phrases as O(r) words hold.
static bool pass_on_batches(struct match_parser *parser, uint64_t most)
{
    const struct part *part = parser->part;
    struct batch batch = {0};
    bool ok =
        (!part->triples || (batch.symbols = memory_new(most, WORD_BYTES, parser->error)) != NULL) &&
        (!part->leftmost ||
         ((batch.sources = memory_new(most, WORD_BYTES, parser->error)) != NULL &&
          (batch.lengths = memory_new(most, WORD_BYTES, parser->error)) != NULL));
    for (uint64_t string = 0; ok && parser->cursor.position < parser->length;) {
        struct match_cursor ahead = parser->cursor;
        word count = 0;
        for (r2z_phrase phrase; ok && count < most && ahead.position < parser->length; count++) {
            ok = next_phrase(parser, &ahead, &phrase);
            if (batch.symbols != NULL)
                word_put(batch.symbols, count, ahead.position - 1);
            if (batch.sources != NULL) {
                word_put(batch.sources, count, (word)phrase.source);
                word_put(batch.lengths, count,
                         is_second_strand(part->index, &string, (word)phrase.position)
                             ? 0
                             : (word)phrase.length);
            }
        }
        ok = ok &&
             (batch.symbols == NULL || symbols_find(part, &parser->matches, &parser->firsts,
                                                    batch.symbols, count, parser->error)) &&
             (batch.sources == NULL || leftmost_find(part, &parser->matches, batch.sources,
                                                     batch.lengths, count, parser->error)) &&
             pass_on(parser, ahead.position, batch);
    }
    memory_free(batch.symbols, batch.sources, batch.lengths);
    return ok;
}

static bool pass_on_matches(const struct match_parser *parser)
{
    const struct part *part = parser->part;
    const struct match_taker taker = part->matches;
    uint64_t count = 0;
    for (const uint8_t *at = parser->matches.last; at > parser->matches.items; at -= MATCH_BYTES) {
        struct match match = match_load(at);
        if (match.begin >= parser->length) // in a string that a selection leaves out
            break;
        if (match.end > match.begin && match.end - match.begin >= taker.least &&
            !taker.take(taker.context, match.begin, match.end, match.distance))
            return false;
        if (++count % PHRASES_PER_REPORT == 0 && !progress_report(part->progress, 0))
            return false;
    }
    return taker.take(taker.context, parser->length, parser->length, 0);
}

// The pairs of the whole walk, whatever the part asks for.
static bool pass_on_early(struct match_parser parser)
{
    struct part part = *parser.part;
    part.taker = part.early;
    part.triples = false;
    parser.part = &part;
    return pass_on(&parser, parser.length, (struct batch){0});
}

static bool parse(struct match_parser *parser)
{
    const struct part *part = parser->part;
    const r2z_info *info = &part->index->whole->info;
    struct matches *matches = &parser->matches;
    uint64_t items = min_u64(info->links + SPARE_ITEMS, info->n);
    if (part->limits.items > 0)
        items = part->limits.items;
    if (!matches_open(matches, items + min_u64(info->n, BLOCK_POSITIONS) + 8, parser->error) ||
        !phi_sweep(part, matches, parser->error) || !matches_finish(matches) ||
        !symbols_find_firsts(&parser->firsts, part, matches, parser->error))
        return false;
    parser->cursor = (struct match_cursor){matches->last, 0};
    return (part->early.take == NULL || pass_on_early(*parser)) &&
           (part->matches.take == NULL || pass_on_matches(parser)) &&
           (part->taker.take == NULL ||
            (part->triples || part->leftmost ? pass_on_batches(parser, items)
                                             : pass_on(parser, parser->length, (struct batch){0})));
}

bool WORDED(induction_parse)(const struct part *part, struct error *error)
{
    struct match_parser parser = {part, .length = (word)params_length(&part->index->params),
                                  .error = error};
    bool ok = parse(&parser);
    matches_free(&parser.matches);
    if (index_is_selection(part->index))
        memory_free(parser.firsts.bytes);
    return ok;
}
