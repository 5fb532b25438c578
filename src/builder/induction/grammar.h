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

struct grammar {
    struct waiting waiting;
    word first_rule;      // the node of rule 0; a multiple of 64
    struct records rules; // stored
    struct records edges; // stored
};

#endif
