// Finds the checkpoints by descending through the grammar, many stretches at a time.
#include <stdlib.h>

#include "base/memory.h"
#include "builder/induction/grammar.h"

enum { BATCH = 512, BATCHES_PER_REPORT = 1 << 9 };

// The stretches never overlap and each holds a checkpoint, so the stack has room for them all.
struct descent {
    const struct grammar *grammar;
    struct stretch *stack;
    uint64_t count;
};

// Keeps the part of a stretch that is `length` steps long from `start` on, if it holds a
// checkpoint.
SPECIALIZED void keep_part(struct descent *descent, struct stretch whole, word start,
                           struct stretch part)
{
    word interval = descent->grammar->interval;
    word passed = 0;
    if (whole.ahead < start)
        passed = (start - whole.ahead - 1) / interval + 1;
    part.ahead = whole.ahead + passed * interval - start;
    part.ordinal = whole.ordinal + passed;
    descent->stack[descent->count] = part;
    descent->count += part.ahead < part.length;
}

static void split_laps(struct descent *descent, struct stretch whole, struct rule rule)
{
    word interval = descent->grammar->interval;
    word shift = rule.shift;
    word period = shift / 2;
    for (word at = whole.ahead; at < whole.length;) {
        word lap = at / rule.first_length;
        word start = lap * rule.first_length;
        word offset = shift % 2 ? whole.offset + lap * period : whole.offset - lap * period;
        keep_part(
            descent, whole, start,
            (struct stretch){.symbol = rule.first, .offset = offset, .length = rule.first_length});
        at += (start + rule.first_length - 1 - at) / interval * interval + interval;
    }
}

SPECIALIZED void split(struct descent *descent, struct stretch whole)
{
    const struct grammar *grammar = descent->grammar;
    struct rule rule = grammar->rules[whole.symbol - grammar->first_rule];
    word shift = rule.shift;
    if (UNLIKELY(rule.first == rule.second)) {
        split_laps(descent, whole, rule);
        return;
    }
    bool prepends = shift % 2;
    // Nearly all hold one checkpoint, which needs no division and no branch.
    if (whole.length - whole.ahead <= grammar->interval) {
        bool second = whole.ahead >= rule.first_length;
        descent->stack[descent->count++] = (struct stretch){
            rule.first ^ word_if(second, rule.first ^ rule.second),
            whole.offset + word_if(second != prepends, shift / 2),
            rule.first_length ^
                word_if(second, rule.first_length ^ (whole.length - rule.first_length)),
            whole.ahead - word_if(second, rule.first_length), whole.ordinal};
        return;
    }
    keep_part(descent, whole, 0,
              (struct stretch){.symbol = rule.first,
                               .offset = whole.offset + word_if(prepends, shift / 2),
                               .length = rule.first_length});
    keep_part(descent, whole, rule.first_length,
              (struct stretch){.symbol = rule.second,
                               .offset = whole.offset + word_if(!prepends, shift / 2),
                               .length = whole.length - rule.first_length});
}

bool grammar_find_checkpoints(struct grammar *grammar, uint64_t *places, unsigned offset_bits,
                              struct progress progress)
{
    struct descent descent = {grammar, grammar->stretches, grammar->stretch_count};
    uint64_t found = 0;
    for (uint64_t batches = 1; descent.count > 0; batches++) {
        struct stretch batch[BATCH];
        struct stretch leaves[BATCH];
        size_t count = 0;
        size_t leaf_count = 0;
        for (size_t left = (size_t)min_u64(BATCH, descent.count); left > 0; left--) {
            struct stretch stretch = descent.stack[--descent.count];
            bool is_rule = stretch.symbol >= grammar->first_rule;
            __builtin_prefetch(
                &grammar->rules[word_if(is_rule, stretch.symbol - grammar->first_rule)]);
            __builtin_prefetch(&places[word_if(!is_rule, stretch.ordinal)], 1);
            batch[count] = stretch;
            leaves[leaf_count] = stretch;
            count += is_rule;
            leaf_count += !is_rule;
        }
        for (size_t i = 0; i < count; i++)
            split(&descent, batch[i]);
        for (size_t i = 0; i < leaf_count; i++)
            places[leaves[i].ordinal] =
                (uint64_t)(leaves[i].symbol / 2) << offset_bits | leaves[i].offset;
        found += leaf_count;
        if (batches % BATCHES_PER_REPORT == 0 &&
            !progress_report(progress, found * grammar->interval))
            return false;
    }
    memory_free(grammar->stretches);
    grammar->stretches = NULL;
    return true;
}
