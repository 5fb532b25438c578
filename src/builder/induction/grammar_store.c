// Two buffers take turns at being filled and being stored.
#include "builder/induction/grammar_store.h"

#include "base/memory.h"

enum { MADE_STEPS = 16 * UNDO_BATCH };

static bool open_made(struct made *made, struct grammar *grammar, size_t steps, struct error *error)
{
    made->grammar = grammar;
    made->items = memory_new(steps + MADE_AHEAD + 1, sizeof *made->items, error);
    made->rules = memory_new(2 * steps + MADE_AHEAD + 1, sizeof *made->rules, error);
    return made->items != NULL && made->rules != NULL;
}

bool grammar_store_open(struct grammar_store *store, struct grammar *grammar, uint64_t steps,
                        bool second_thread, struct error *error)
{
    store->capacity = (size_t)min_u64(steps + 1, MADE_STEPS);
    return open_made(&store->filling, grammar, store->capacity, error) &&
           open_made(&store->storing, grammar, store->capacity, error) &&
           (!second_thread || assistant_start(&store->assistant, error));
}

static void note_stretches(struct grammar *grammar, struct made made)
{
    struct stretch *stretch = &grammar->stretches[grammar->stretch_count];
    word interval = grammar->interval;
    word shift = grammar->phase + interval - 1;
    for (const struct made_item *item = made.items; item < made.items + made.item_count; item++) {
        word shifted = item->time + shift;
        word ahead = interval - 1 - shifted % interval;
        *stretch =
            (struct stretch){item->symbol, item->offset, item->length, ahead, shifted / interval};
        stretch += ahead < item->length;
    }
    grammar->stretch_count = (uint64_t)(stretch - grammar->stretches);
}

static void store_made(void *context)
{
    const struct made made = *(struct made *)context;
    struct rule *rules = made.grammar->rules;
    struct edge_item *edges = made.grammar->edges;
    word first_rule = made.grammar->first_rule;
    for (size_t i = 0; i < made.rule_count; i++) {
        if (i + MADE_AHEAD < made.rule_count)
            __builtin_prefetch(&rules[made.rules[i + MADE_AHEAD].symbol - first_rule], 1);
        rules[made.rules[i].symbol - first_rule] = made.rules[i].rule;
    }
    if (made.grammar->interval > 0)
        note_stretches(made.grammar, made);
    for (size_t i = 0; i < made.item_count; i++) {
        if (i + MADE_AHEAD < made.item_count)
            __builtin_prefetch(&edges[made.items[i + MADE_AHEAD].item], 1);
        edges[made.items[i].item] = (struct edge_item){made.items[i].symbol, made.items[i].time};
    }
}

struct made grammar_store_hand_over(struct grammar_store *store, struct made made)
{
    assistant_wait(&store->assistant);
    store->filling = store->storing;
    store->filling.item_count = store->filling.rule_count = 0;
    store->storing = made;
    assistant_give(&store->assistant, store_made, &store->storing);
    return store->filling;
}

void grammar_store_close(struct grammar_store *store)
{
    assistant_stop(&store->assistant);
    memory_free(store->filling.items);
    memory_free(store->filling.rules);
    memory_free(store->storing.items);
    memory_free(store->storing.rules);
}
