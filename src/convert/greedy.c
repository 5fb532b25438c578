// Parses one part of S: from its split until it meets a later part.
//
// A part begins a phrase at its split, which the true parse need not do. On passing a later split
// it starts a second matcher there, which does just what the later part does. Once both end a
// phrase at one position, the later part's phrases are the true ones.
#include "convert/part.h"

#include "convert/engine.h"

enum { OWN, SHADOW };
enum { SYMBOLS_PER_REPORT = 1 << 16 };

struct parser {
    bool live;
    uint64_t since; // its split
    uint64_t start; // of its pending phrase
};

struct greedy {
    const struct part *part;
    struct engine *engine;
    struct error *error;
    struct parse_trailer *result;
    uint64_t length;
    struct parser parsers[MATCHERS];
    uint32_t shadowed; // the later shard that the shadow follows, or the own one before that
    uint64_t next_split;
};

// Ends a parser's phrase before the engine's time, or with `with_symbol` after the symbol there.
static bool end_phrase(struct greedy *greedy, unsigned which, bool with_symbol)
{
    struct engine *engine = greedy->engine;
    const struct part *part = greedy->part;
    r2z_phrase phrase = {.position = greedy->parsers[which].start};
    greedy->parsers[which].start = engine->time + with_symbol;
    if (which == SHADOW)
        return true;
    phrase.length = engine->time - phrase.position;
    if (phrase.length > 0) {
        phrase.source = phrase.position - engine->calls->distance(engine, OWN);
        if (UNLIKELY(phrase.source >= phrase.position))
            return FAIL(greedy->error, R2Z_DATA, NULL,
                        "damaged: false contents give an impossible phrase at %" PRIu64,
                        phrase.position);
    }
    if (with_symbol)
        phrase.symbol = index_value(part->index, engine->calls->symbol(engine));
    greedy->result->phrases++;
    return part->taker.take(part->taker.context, &phrase);
}

// Gives the symbol at the engine's time to one parser.
static inline bool feed(struct greedy *greedy, unsigned which)
{
    struct engine *engine = greedy->engine;
    const struct engine_calls *calls = engine->calls;
    bool triples = greedy->part->triples;
    // The last symbol of S always ends a triple.
    if (UNLIKELY(triples && engine->time + 1 == greedy->length))
        return end_phrase(greedy, which, true);
    if (greedy->parsers[which].start < engine->time) {
        if (calls->extend(engine, which))
            return true;
        if (!end_phrase(greedy, which, triples))
            return false;
        if (triples)
            return true;
    }
    calls->begin(engine, which);
    return calls->extend(engine, which) || end_phrase(greedy, which, true);
}

uint64_t part_split(const struct part *part, uint32_t shard)
{
    return (shard - 1) * part->index->params.splits / part->shards;
}

uint64_t part_start(const struct part *part, uint32_t shard)
{
    if (shard > part->shards)
        return params_length(&part->index->params);
    return index_split(part->index, part_split(part, shard)).time;
}

// Follows the latest split that has been reached, and starts each parser once the engine can.
static void wake_parsers(struct greedy *greedy)
{
    const struct part *part = greedy->part;
    struct engine *engine = greedy->engine;
    while (greedy->shadowed < part->shards && greedy->next_split <= engine->time) {
        greedy->parsers[SHADOW] = (struct parser){.since = greedy->next_split};
        greedy->next_split = part_start(part, ++greedy->shadowed + 1);
    }
    for (unsigned which = OWN; which <= (greedy->shadowed > part->shard); which++) {
        struct parser *parser = &greedy->parsers[which];
        if (parser->live || !engine->calls->ready(engine, parser->since))
            continue;
        parser->live = true;
        parser->start = engine->time;
        if (which == OWN)
            greedy->result->start = engine->time;
    }
}

// The usual case, in a loop of its own: one live parser, up to `limit`.
static bool parse_alone(struct greedy *greedy, uint64_t limit)
{
    struct engine *engine = greedy->engine;
    while (engine->time < limit)
        if (!feed(greedy, OWN) ||
            !engine->calls->advance(engine, limit, greedy->parsers[OWN].start <= engine->time))
            return false;
    return true;
}

static bool have_met(const struct greedy *greedy)
{
    const struct parser *parsers = greedy->parsers;
    return parsers[OWN].live && parsers[SHADOW].live && parsers[OWN].start == parsers[SHADOW].start;
}

// One symbol for each live parser, and as many more as they need not see.
static bool parse_beside(struct greedy *greedy, uint64_t limit)
{
    struct engine *engine = greedy->engine;
    unsigned matchers = MATCHERS;
    for (unsigned which = OWN; which <= SHADOW; which++) {
        const struct parser *parser = &greedy->parsers[which];
        if (parser->live && !feed(greedy, which))
            return false;
        if (!parser->live || parser->start > engine->time)
            matchers = 0;
    }
    return have_met(greedy) || engine->calls->advance(engine, limit, matchers);
}

static bool parse(struct greedy *greedy)
{
    const struct part *part = greedy->part;
    struct engine *engine = greedy->engine;
    struct parse_trailer *result = greedy->result;
    const struct parser *own = &greedy->parsers[OWN];
    uint64_t reported = engine->time;
    while (engine->time < greedy->length) {
        wake_parsers(greedy);
        bool shadowing = greedy->shadowed > part->shard;
        // No earlier part can meet one that has not begun by the next split.
        if (have_met(greedy) || (shadowing && !own->live)) {
            result->end = own->live ? own->start : result->start;
            result->next = greedy->shadowed;
            return true;
        }
        uint64_t limit = min_u64(greedy->next_split, reported + SYMBOLS_PER_REPORT);
        limit = min_u64(limit, max_u64(greedy->length - 1, engine->time + 1));
        if (!(own->live && !shadowing ? parse_alone(greedy, limit) : parse_beside(greedy, limit)))
            return false;
        if (engine->time - reported >= SYMBOLS_PER_REPORT) {
            if (!progress_report(part->progress, engine->time - reported))
                return false;
            reported = engine->time;
        }
    }
    result->end = greedy->length;
    if (!own->live)
        result->start = greedy->length;
    return !own->live || own->start == greedy->length || end_phrase(greedy, OWN, false);
}

bool greedy_parse(const struct part *part, struct parse_trailer *result, struct error *error)
{
    uint64_t split = part_split(part, part->shard);
    struct engine *engine =
        (part->engine == ENGINE_PAPER ? paper_open : move_open)(part->index, split, error);
    if (engine == NULL)
        return false;
    *result = (struct parse_trailer){.start = engine->time};
    struct greedy greedy = {.part = part,
                            .engine = engine,
                            .error = error,
                            .result = result,
                            .length = params_length(&part->index->params),
                            .parsers = {{.since = engine->time}},
                            .shadowed = part->shard,
                            .next_split = part_start(part, part->shard + 1)};
    bool ok = parse(&greedy);
    engine->calls->close(engine);
    return ok;
}
