// Stores the grammar's rules and items. Their places are scattered, so they are collected first,
// and an assistant stores them while the next steps are undone.
#ifndef BUILDER_INDUCTION_GRAMMAR_STORE_H
#define BUILDER_INDUCTION_GRAMMAR_STORE_H

#include "base/assistant.h"
#include "builder/induction/grammar.h"

enum { MADE_AHEAD = 32 };

// What some thousands of steps have made.
struct made {
    struct grammar *grammar;
    size_t item_count, rule_count;
    struct made_item {
        word item, time;
        word symbol, offset, length;
    } * items;
    struct made_rule {
        word symbol;
        struct rule rule;
    } * rules;
};

// The assistant lies between what it reads and what the caller writes, and so keeps them apart.
struct grammar_store {
    _Alignas(LINE_PAIR) struct made storing;
    struct assistant assistant;
    size_t capacity; // in steps, each of which makes up to one item and two rules
    struct made filling;
};

// In the next two, nothing is made unless it is `wanted`.
SPECIALIZED void make_rule(struct made *made, struct made_rule rule, bool wanted)
{
    __builtin_prefetch(&made->rules[made->rule_count + MADE_AHEAD], 1);
    made->rules[made->rule_count] = rule;
    made->rule_count += wanted;
}

SPECIALIZED void make_item(struct made *made, struct made_item item, bool wanted)
{
    __builtin_prefetch(&made->items[made->item_count + MADE_AHEAD], 1);
    made->items[made->item_count] = item;
    made->item_count += wanted;
}

// For the rules of so many steps. The store starts zeroed, and is closed even after a failure.
#define grammar_store_open WORDED(grammar_store_open)
bool grammar_store_open(struct grammar_store *store, struct grammar *grammar, uint64_t steps,
                        bool second_thread, struct error *error);

// Has what was made stored, and returns empty room for more.
#define grammar_store_hand_over WORDED(grammar_store_hand_over)
struct made grammar_store_hand_over(struct grammar_store *store, struct made made);

// Returns once all is stored.
#define grammar_store_close WORDED(grammar_store_close)
void grammar_store_close(struct grammar_store *store);

#endif
