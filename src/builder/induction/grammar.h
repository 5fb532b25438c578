// The walk under LF as a grammar, for the stages that follow it from any point downwards.
//
// A band's first position is its upper edge, and the others are its inside. A symbol of the grammar
// is the upper edge of a piece (its head), the inside of a piece, or a rule: the inside of a band
// whose tower has two parts. The edge list is the whole walk in such symbols. Each head occurs
// there once, and what lies between two heads is a ray: the gaps of one link.
#ifndef BUILDER_INDUCTION_GRAMMAR_H
#define BUILDER_INDUCTION_GRAMMAR_H

#include "builder/induction/rules.h"

// So the heads and insides are numbered in the order of L.
static inline word head_symbol(word piece)
{
    return 2 * piece;
}

static inline word inside_symbol(word piece)
{
    return 2 * piece + 1;
}

// With `first` equal to `second`, it stands for laps: that symbol again and again.
struct rule {
    word first, second;
    word first_length;
    word shift; // see rule_shift
};

// The winner's offsets are the rule's plus this distance; for laps it lies between one and the
// next.
static inline word rule_shift(word distance, bool prepends)
{
    return 2 * distance + prepends;
}

struct edge_item {
    word symbol;
    word time; // under LF; under FL, n - 1 minus the count of row_times.h
};

// A stretch of the walk that holds a checkpoint.
struct stretch {
    word symbol, offset;
    word length;
    word ahead;   // the steps before its first checkpoint
    word ordinal; // of that checkpoint, in the order of LF
};

struct grammar {
    word n, pieces;
    word first_rule; // a multiple of 64
    word symbols;
    struct rule *rules;
    struct edge_item *edges; // and one more, at time n
    word edge_count;
    word *rays;  // for each piece, the item after its head
    word *tails; // for each piece, the time of its last position

    // For the checkpoints, which lie where the time plus `phase` is a multiple of `interval`.
    word interval, phase; // the interval is 0 if none is wanted
    struct stretch *stretches;
    uint64_t stretch_count;
};

static inline bool grammar_is_head(const struct grammar *grammar, word symbol)
{
    return (symbol < grammar->first_rule) & (symbol % 2 == 0);
}

struct grammar_plan {
    bool forward;
    bool consume; // the memory of the steps is given back as they are undone
    bool second_thread;
};

// The caller has zeroed the grammar and set `interval` and `phase`, and frees it even after a
// failure.
#define grammar_build WORDED(grammar_build)
bool grammar_build(struct grammar *grammar, const struct rules *rules, struct grammar_plan plan,
                   struct progress progress, struct error *error);

#define grammar_free WORDED(grammar_free)
void grammar_free(struct grammar *grammar);

// Follows the stretches down to the pieces, and uses them up. `places` receives each checkpoint's
// piece and offset, as piece << offset_bits | offset, by its ordinal.
#define grammar_find_checkpoints WORDED(grammar_find_checkpoints)
bool grammar_find_checkpoints(struct grammar *grammar, uint64_t *places, unsigned offset_bits,
                              struct progress progress);

#endif
