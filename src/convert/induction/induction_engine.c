// Walks the matches from left to right, which gives the greedy parse.
#include "convert/induction/induction_engine.h"

#include "base/sweep/far_bands.h"
#include "convert/induction/phi_sweep.h"
#include "convert/induction/symbols.h"

enum { PHRASES_PER_REPORT = 1 << 16, SPARE_ITEMS = 1 << 20 };

struct match_cursor {
    const uint8_t *next; // the first match along S that is not known to begin by `position`
    word position;
};

struct match_parser {
    const struct part *part;
    struct matches matches;
    struct packed firsts; // see symbols.h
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

// `symbols` are stored words, or null for pairs.
static bool pass_on(struct match_parser *parser, word stop, const uint8_t *symbols)
{
    const struct part *part = parser->part;
    word count = 0;
    for (r2z_phrase phrase; parser->cursor.position < stop;) {
        if (!next_phrase(parser, &parser->cursor, &phrase))
            return false;
        if (symbols != NULL)
            phrase.symbol = index_value(part->index, word_get(symbols, count++));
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

// The symbols are found for as many phrases at once as O(r) words hold.
static bool pass_on_triples(struct match_parser *parser, uint64_t batch)
{
    uint8_t *symbols = memory_new(batch, WORD_BYTES, parser->error);
    bool ok = symbols != NULL;
    while (ok && parser->cursor.position < parser->length) {
        struct match_cursor ahead = parser->cursor;
        word count = 0;
        for (r2z_phrase phrase; ok && count < batch && ahead.position < parser->length;) {
            ok = next_phrase(parser, &ahead, &phrase);
            word_put(symbols, count++, ahead.position - 1);
        }
        ok = ok &&
             symbols_find(parser->part, &parser->matches, &parser->firsts, symbols, count,
                          parser->error) &&
             pass_on(parser, ahead.position, symbols);
    }
    memory_free(symbols);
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
    return pass_on(&parser, parser.length, NULL);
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
           (part->taker.take == NULL || (part->triples ? pass_on_triples(parser, items)
                                                       : pass_on(parser, parser->length, NULL)));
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
