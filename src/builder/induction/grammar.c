// Undoes the rules, carrying the time of each band's two edges and the symbol of its inside.
#include "builder/induction/grammar.h"

#include "base/memory.h"
#include "builder/induction/grammar_store.h"

enum { NO_SYMBOL = 0, CONSUMED_STEPS = 1 << 19 };

struct band {
    word length, width;
    word time, tail;  // at which the walk enters its first and its last position
    word item, items; // of its upper edge in the edge list
    word symbol;      // of its inside; NO_SYMBOL, which is a head's, until one is needed
    word unused;
};

// A tower of one step is a piece's, but the spare band starts with none.
SPECIALIZED word name_inside(struct grammar *grammar, word band, word length, bool needed)
{
    bool is_piece = length <= (band < grammar->pieces);
    word symbol = grammar->symbols ^ word_if(is_piece, grammar->symbols ^ inside_symbol(band));
    grammar->symbols += needed & !is_piece;
    return word_if(needed, symbol);
}

SPECIALIZED void undo_step(struct grammar *grammar, struct undo step, struct band *bands,
                           struct made *made)
{
    struct band *loser = &bands[step.loser];
    struct band *winner = &bands[step.winner];
    bool prepends = step.prepends;
    bool tie = step.revived_length > 0;
    word length = winner->length += step.revived_length;
    word span = step.laps * length;
    word base = winner->width + step.regained;
    word own_length = loser->length -= span;
    word own_items = loser->items -= step.revived_items + !tie;
    winner->width = base + loser->width;

    word time = loser->time + word_if(!prepends, own_length);
    word item = loser->item + word_if(!prepends, own_items);
    winner->tail = loser->tail + word_if(!prepends, own_length) + word_if(prepends, span - length);
    loser->time += word_if(prepends, span);
    loser->tail += word_if(prepends, span);
    loser->item += prepends;
    winner->time += word_if(tie, time);
    winner->item += word_if(tie, item);
    winner->items += step.revived_items;

    word part = winner->symbol |= name_inside(
        grammar, step.winner, length, (winner->symbol == NO_SYMBOL) & (base + loser->width > 1));
    if (UNLIKELY(step.laps > 1)) {
        make_rule(made,
                  (struct made_rule){grammar->symbols,
                                     {part, part, length, rule_shift(step.period, prepends)}},
                  true);
        part = grammar->symbols++;
        base -= word_if(prepends, (step.laps - 1) * step.period);
    }
    make_item(made, (struct made_item){item, time, part, base, span}, !tie);
    word whole = loser->symbol;
    word own = loser->symbol = name_inside(grammar, step.loser, own_length, whole != NO_SYMBOL);
    word swap = word_if(prepends, own ^ part);
    make_rule(made,
              (struct made_rule){whole,
                                 {own ^ swap, part ^ swap,
                                  own_length ^ word_if(prepends, own_length ^ span),
                                  rule_shift(base, prepends)}},
              whole != NO_SYMBOL);
}

// Under FL the strings stand in reverse, so that S is the whole walk backwards.
static void place_roots(struct grammar *grammar, const struct rules *rules, bool forward,
                        struct band *bands)
{
    word time = 0;
    for (word i = 0; i < rules->strings; i++) {
        struct tower root = rules->roots[forward ? rules->strings - 1 - i : i];
        bands[root.band] = (struct band){.length = root.length,
                                         .width = 1,
                                         .time = time,
                                         .tail = time,
                                         .item = grammar->edge_count,
                                         .items = root.items};
        time += root.length;
        grammar->edge_count += root.items;
    }
}

static bool undo_all(struct grammar *grammar, const struct rules *rules, bool consume,
                     struct band *bands, struct grammar_store *store, struct progress progress)
{
    struct grammar own = *grammar; // which no store through a pointer can change
    struct made made = store->filling;
    struct rewind rewind;
    rewind_start(&rewind, rules, progress);
    uint64_t steps_kept = rules->step_count;
    uint64_t ties_kept = rules->tie_count;
    for (size_t count, held = 0; (count = rewind_next(&rewind)) > 0; held += count) {
        if (held + count > store->capacity) {
            made = grammar_store_hand_over(store, made);
            held = 0;
        }
        for (size_t i = 0; i < count; i++)
            undo_step(&own, rewind_step(&rewind, i, count, bands, sizeof *bands), bands, &made);
        if (consume && steps_kept - rewind.steps_left > CONSUMED_STEPS) {
            memory_give_back(rules->steps + rewind.steps_left, rules->steps + steps_kept);
            memory_give_back(rules->ties + rewind.ties_left, rules->ties + ties_kept);
            steps_kept = rewind.steps_left;
            ties_kept = rewind.ties_left;
        }
    }
    grammar_store_hand_over(store, made);
    grammar->symbols = own.symbols;
    return !rewind.stopped;
}

static bool add_heads(struct grammar *grammar, struct band *bands, struct grammar_store *store,
                      struct error *error)
{
    grammar->rays = memory_new(grammar->pieces, sizeof(word), error);
    grammar->tails = memory_new(grammar->pieces, sizeof(word), error);
    if (grammar->rays == NULL || grammar->tails == NULL)
        return false;
    struct made made = store->filling;
    for (word piece = 0; piece < grammar->pieces; piece++) {
        const struct band *band = &bands[piece];
        make_item(&made, (struct made_item){band->item, band->time, head_symbol(piece), 0, 1},
                  true);
        if (made.item_count == store->capacity)
            made = grammar_store_hand_over(store, made);
        grammar->rays[piece] = band->item + 1 < grammar->edge_count ? band->item + 1 : 0;
        grammar->tails[piece] = band->tail;
        memory_give_back_behind(bands, piece + 1, sizeof *bands);
    }
    grammar_store_hand_over(store, made);
    grammar->edges[grammar->edge_count].time = grammar->n;
    return true;
}

static bool allocate(struct grammar *grammar, const struct rules *rules, struct error *error)
{
    grammar->rules = memory_new(rules->inner_rules, sizeof *grammar->rules, error);
    grammar->edges = memory_new((uint64_t)grammar->edge_count + 1, sizeof *grammar->edges, error);
    grammar->stretches = memory_new(grammar->interval > 0 ? rules->n / grammar->interval + 3 : 0,
                                    sizeof *grammar->stretches, error);
    return grammar->rules != NULL && grammar->edges != NULL && grammar->stretches != NULL;
}

bool grammar_build(struct grammar *grammar, const struct rules *rules, struct grammar_plan plan,
                   struct progress progress, struct error *error)
{
    grammar->n = rules->n;
    grammar->pieces = rules->pieces;
    grammar->symbols = grammar->first_rule = inside_symbol(rules->pieces) / 64 * 64 + 64;
    struct aligned room = memory_new_aligned((uint64_t)rules->pieces + 1, sizeof(struct band),
                                             sizeof(struct band), error);
    if (room.block == NULL)
        return false;
    place_roots(grammar, rules, plan.forward, room.items);
    struct grammar_store store = {0};
    bool ok = allocate(grammar, rules, error) &&
              grammar_store_open(&store, grammar, rules->step_count, plan.second_thread, error) &&
              undo_all(grammar, rules, plan.consume, room.items, &store, progress) &&
              add_heads(grammar, room.items, &store, error);
    grammar_store_close(&store);
    memory_free(room.block);
    return ok;
}

void grammar_free(struct grammar *grammar)
{
    memory_free(grammar->rules);
    memory_free(grammar->edges);
    memory_free(grammar->rays);
    memory_free(grammar->tails);
    memory_free(grammar->stretches);
    *grammar = (struct grammar){0};
}
