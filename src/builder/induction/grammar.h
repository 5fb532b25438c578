// The walk under LF as a grammar, cut down to what the long LCPs need.
//
// A band's positions after its first are its *inside*. A *node* is the head of a piece, the inside
// of a piece, or a rule: two nodes that the inside of one tower holds. A turn takes its loser's
// first position through the winner's inside, and that visit to a node is an *edge*. The edges of
// all the turns, with the heads, list the whole walk in such nodes. Each head occurs there once,
// and what follows it up to the next head is its ray.
//
// Only a seam in the range of a waiting ray can decide an LCP. So an inside that lies in no such
// range is left out, as is every rule and edge that would hold nothing else.
#ifndef BUILDER_INDUCTION_GRAMMAR_H
#define BUILDER_INDUCTION_GRAMMAR_H

#include "builder/induction/waiting.h"

struct rule {
    word first, second;
    word distance; // in steps, from the start of one to that of the other
};

struct edge {
    word time; // under LF; until the turns are undone, from the start of its turn's winner
    word node;
};

// A record of either kind starts with a stored word, and its nodes follow in the bytes that they
// need.
struct grammar {
    struct waiting waiting;
    word first_rule; // the node of rule 0; a multiple of 64
    struct records rules, edges;
    struct field node, second_node;
};

SPECIALIZED struct rule rule_get(const struct grammar *grammar, uint64_t i)
{
    const uint8_t *rule = record_at(&grammar->rules, i);
    return (struct rule){(word)field_get(rule, grammar->node),
                         (word)field_get(rule, grammar->second_node), word_get(rule, 0)};
}

SPECIALIZED struct edge edge_get(const struct grammar *grammar, uint64_t i)
{
    const uint8_t *edge = record_at(&grammar->edges, i);
    return (struct edge){word_get(edge, 0), (word)field_get(edge, grammar->node)};
}

// These two spoil the next few bytes, as field_append does.
SPECIALIZED void rule_append(uint8_t *record, const struct grammar *grammar, struct rule rule)
{
    store_le(record, sizeof(word), rule.distance);
    field_append(record, grammar->node, rule.first);
    field_append(record, grammar->second_node, rule.second);
}

SPECIALIZED void edge_append(uint8_t *record, const struct grammar *grammar, struct edge edge)
{
    store_le(record, sizeof(word), edge.time);
    field_append(record, grammar->node, edge.node);
}

#endif
